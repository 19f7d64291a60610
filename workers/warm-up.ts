import { warmUp } from '../src/tasks/packing/warm-up.js';

await warmUp();

export { default } from './packing.js';
