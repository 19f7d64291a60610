import { errorCode } from '../../input/error-code.js';
import { type Fault, InputError, type Refusal } from '../../input/fault.js';
import type { Tasks } from '../../packing/threads/task-runner.js';
import { type CallbackPort, callbackStubs } from './callbacks.js';
import { isTransient } from './errors.js';
import { listenForReclaim } from './reclaim.js';

export interface TaskCall {
  task: string;
  data: object;
  callbacks?: CallbackPort;
}

/** Cloning strips an error of its class and fields, so what matters of it travels as data. */
export type TaskReply =
  { output: unknown } | { refusal: Refusal; faults: Fault[] } | { failure: Error; code?: string };

/** Makes the default export of a file in `workers/`. */
export function serveTasks(tasks: Tasks): (call: TaskCall) => Promise<TaskReply> {
  listenForReclaim();
  return async ({ task, data, callbacks }) => {
    const input = { ...data, ...(callbacks && callbackStubs(callbacks)) };
    try {
      return { output: await Reflect.apply(tasks[task], undefined, [input]) };
    } catch (error) {
      if (error instanceof InputError) return { refusal: error.refusal, faults: error.faults };
      if (isTransient(error)) return endThread(error);
      return { failure: error instanceof Error ? error : new Error(String(error)), code: errorCode(error) };
    }
  };
}

/** The only files that a task opens are modules, and a thread never tries again to load one that has failed. */
function endThread(error: unknown): Promise<never> {
  return new Promise(() =>
    setImmediate(() => {
      throw error;
    }),
  );
}
