/** Functions cannot be cloned, so those in a task's input stay with the caller, and the task calls them over a port. */
import { MessageChannel, type MessagePort } from 'node:worker_threads';

export interface CallbackPort {
  port: MessagePort;
  names: string[];
}

interface Request {
  name: string;
  argument: unknown;
  reply: MessagePort;
}

type Reply = { value: unknown } | { failed: true };

/** The caller's side. */
export class Callbacks implements Disposable {
  /** The input without its functions. */
  readonly data: object;
  /** Absent if it has none. */
  readonly remote: CallbackPort | undefined;
  /** What one of them threw. The task learns only that it failed. */
  failure: unknown;
  private readonly port: MessagePort | undefined;

  constructor(input: object) {
    const entries = Object.entries(input);
    const functions = new Map(entries.filter(([, value]) => typeof value === 'function'));
    this.data = Object.fromEntries(entries.filter(([name]) => !functions.has(name)));
    if (functions.size === 0) return;
    const { port1, port2 } = new MessageChannel();
    this.remote = { port: port2, names: [...functions.keys()] };
    this.port = port1.on('message', async ({ name, argument, reply }: Request) => {
      try {
        const value = await functions.get(name)(argument);
        reply.postMessage({ value }, buffersOf(value));
      } catch (error) {
        this.failure ??= error;
        reply.postMessage({ failed: true });
      }
    });
  }

  [Symbol.dispose](): void {
    this.port?.close();
  }
}

/** The task's side: stand-ins for the caller's functions, by name. */
export function callbackStubs({ port, names }: CallbackPort): object {
  const call = (name: string, argument: unknown): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const { port1, port2: reply } = new MessageChannel();
      port1.once('message', (answer: Reply) => {
        port1.close();
        if ('value' in answer) resolve(answer.value);
        else reject(new Error(`The caller's "${name}" failed`));
      });
      port.postMessage({ name, argument, reply }, [reply, ...buffersOf(argument)]);
    });
  return Object.fromEntries(names.map((name) => [name, (argument: unknown) => call(name, argument)]));
}

/** Bytes move to the other thread, rather than being copied. */
function buffersOf(value: unknown): ArrayBuffer[] {
  const buffer = ArrayBuffer.isView(value) ? value.buffer : value;
  return buffer instanceof ArrayBuffer ? [buffer] : [];
}
