import { startService } from './service.js';

/** Starts the service that `sharedService` reaches. */
export default async function setup(project) {
  const { url, data, stop } = await startService({ MESOPACK_THREADS: 1 });
  project.provide('service', { url, data });
  return stop;
}
