import { hostQueueServer } from '../src/jobs/queue/private-server.js';

await hostQueueServer();
