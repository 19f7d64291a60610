import { Waitlist } from './waitlist.js';

export interface Task {
  client: string;
  /** Tasks of one sort may be expected to take about as long. */
  sort: string;
}

/**
 * Bounds the tasks that run at once. A client that has none of some sort running may always start
 * one, so it waits neither for other clients nor for its own slower work.
 */
export class TaskLimiter {
  private readonly most: number;
  private readonly tasks = new Set<Task>();
  private readonly waitlist = new Waitlist<Task>(
    ({ client }) => [...this.tasks].filter((task) => task.client === client).length,
    (task) => this.tryToStart(task),
  );

  constructor(most: number) {
    this.most = most;
  }

  get running(): number {
    return this.tasks.size;
  }

  start(task: Task, signal: AbortSignal, onWait: () => void): Promise<void> {
    return this.waitlist.wait(task, signal, onWait);
  }

  end(task: Task): void {
    if (this.tasks.delete(task)) this.waitlist.retry();
  }

  private tryToStart(task: Task): boolean {
    const isAlike = ({ client, sort }: Task): boolean => client === task.client && sort === task.sort;
    if (this.tasks.size >= this.most && [...this.tasks].some(isAlike)) return false;
    this.tasks.add(task);
    return true;
  }
}
