import type { JobService } from '../../jobs/service.js';
import type { HttpSettings } from '../settings.js';

/** What every group of routes is given. */
export type RouteOptions = Omit<JobService, 'drain' | 'close'> & { settings: HttpSettings };
