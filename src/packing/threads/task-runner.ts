import { setImmediate } from 'node:timers/promises';

/** Functions of one argument, by name. Inputs and outputs must survive structured cloning. */
export type Tasks = Record<string, (input: never) => unknown>;

/** Runs tasks on a thread pool, or on the calling thread. */
export interface TaskRunner<T extends Tasks> {
  threads: number;
  /** Whether its threads are yet to start, so that tasks run in turn on the caller's. */
  isSerial?(): boolean;
  run: { [Name in keyof T]: (input: Parameters<T[Name]>[0]) => Promise<Awaited<ReturnType<T[Name]>>> };
}

/** The one place where tasks lose their types, since they cross threads by name. */
export function taskRunner<T extends Tasks>(
  threads: number,
  call: (name: string, input: object) => Promise<unknown>,
): TaskRunner<T> {
  const get = (_: object, name: string) => (input: object) => call(name, input);
  return { threads, run: new Proxy({}, { get }) as TaskRunner<T>['run'] };
}

export function onThisThread<T extends Tasks>(tasks: T): TaskRunner<T> {
  return taskRunner(1, async (name, input) => {
    // Lets timers and signals through between tasks.
    await setImmediate();
    return Reflect.apply(tasks[name], undefined, [input]);
  });
}
