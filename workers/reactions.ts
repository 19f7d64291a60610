import { serveTasks } from '../src/tasks/pool/protocol.js';
import { reactionTasks } from '../src/tasks/reactions/thread-tasks.js';

export default serveTasks(reactionTasks);
