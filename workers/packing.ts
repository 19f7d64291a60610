import { packingTasks } from '../src/tasks/packing/thread-tasks.js';
import { serveTasks } from '../src/tasks/pool/protocol.js';

export default serveTasks(packingTasks);
