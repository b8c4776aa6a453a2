import { onAbort } from './abort.ts';

/**
 * A copy within one server holds a download while it waits for an upload, and both while it asks
 * a question. With a bound for each, it can never wait for itself.
 */
export type RequestKind = 'command' | 'download' | 'upload';

/** Bounds how many connections to one server are at work. */
export class Semaphores {
  readonly #free: Record<RequestKind, number>;
  readonly #waiting: Record<RequestKind, Set<() => void>> = {
    command: new Set(),
    download: new Set(),
    upload: new Set(),
  };

  constructor(widths: Record<RequestKind, number>) {
    this.#free = { ...widths };
  }

  /** Waits for room. Returns the function that gives it back, which may be called twice. */
  async enter(lane: RequestKind, signal: AbortSignal): Promise<() => void> {
    signal.throwIfAborted();
    const waiting = this.#waiting[lane];
    if (this.#free[lane] > 0) this.#free[lane]--;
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
    let hasLeft = false;
    return () => {
      if (hasLeft) return;
      hasLeft = true;
      const [next] = waiting;
      if (next) next();
      else this.#free[lane]++;
    };
  }
}
