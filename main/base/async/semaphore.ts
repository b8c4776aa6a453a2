import { onAbort } from './abort.ts';

/**
 * A copy within one server holds a download while it waits for an upload, and both while it sends
 * a command. With a bound for each, it can never wait for itself.
 */
export type RequestKind = 'command' | 'download' | 'upload';

/** Bounds how many connections to one server are in use. */
export class Semaphores {
  readonly #free: Record<RequestKind, number>;
  readonly #waiting: Record<RequestKind, Set<() => void>> = {
    command: new Set(),
    download: new Set(),
    upload: new Set(),
  };

  constructor(limits: Record<RequestKind, number>) {
    this.#free = { ...limits };
  }

  /** Waits for a permit. Returns the function that releases it, which may be called twice. */
  async enter(kind: RequestKind, signal: AbortSignal): Promise<() => void> {
    signal.throwIfAborted();
    const waiting = this.#waiting[kind];
    if (this.#free[kind] > 0) this.#free[kind]--;
    else {
      await new Promise<void>((resolve, reject) => {
        const admit = (): void => {
          waiting.delete(admit);
          stopListening();
          resolve();
        };
        const stopListening = onAbort(signal, (reason) => {
          waiting.delete(admit);
          reject(reason);
        });
        waiting.add(admit);
      });
    }
    let isReleased = false;
    return () => {
      if (isReleased) return;
      isReleased = true;
      const [next] = waiting;
      if (next) next();
      else this.#free[kind]++;
    };
  }
}
