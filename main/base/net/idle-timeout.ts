import { SluiceError } from '../../../shared/errors.ts';

/** A timer that is this late by the wall clock was held up by the machine's sleep. */
const SLEEP_GAP_MS = 10_000;

/** Reports a peer that has sent nothing for too long. */
export class StallWatch {
  readonly #timer: NodeJS.Timeout;
  #lastActivityAt = Date.now();
  #activity = 0;
  #watching = true;
  #stopped = false;

  constructor(host: string, timeoutMs: number, onStall: (error: SluiceError) => void) {
    this.#timer = setTimeout(() => {
      const seen = this.#activity;
      // Timers run before sockets are read: bytes may be waiting behind a busy event loop.
      setImmediate(() => {
        if (this.#stopped || !this.#watching || this.#activity !== seen) return;
        const slept = Date.now() - this.#lastActivityAt > timeoutMs + SLEEP_GAP_MS;
        onStall(
          slept
            ? new SluiceError('offline', 'The connection was lost while the computer slept.', {
                retryable: true,
              })
            : new SluiceError(
                'timeout',
                `Timed out: ${host} sent nothing for ${timeoutMs / 1000} s.`,
                { retryable: true },
              ),
        );
      });
    }, timeoutMs);
  }

  sawActivity(): void {
    if (this.#stopped) return;
    this.#activity++;
    this.#lastActivityAt = Date.now();
    this.#timer.refresh();
  }

  /** Silence is no stall while the reader itself holds the peer back. */
  setWatching(watching: boolean): void {
    if (watching && !this.#watching) this.sawActivity();
    this.#watching = watching;
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }
}
