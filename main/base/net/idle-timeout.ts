import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

/** Counts polls, not elapsed time, so that a busy event loop is not a timeout. */
const POLLS_PER_TIMEOUT = 4;
/** A timeout that is this late by the wall clock was held up by the machine's sleep. */
const SLEEP_GAP_MS = 10_000;

/** The idle timeout of every protocol: it reports a peer that has been silent for too long. */
export class StallWatch {
  readonly #timer: NodeJS.Timeout;
  #activity = 0;
  #watching = true;

  /** `traffic` is any number that changes while bytes move, for callers that do not see each read. */
  constructor(
    host: string,
    timeoutMs: number,
    onStall: (error: SluiceError) => void,
    traffic = (): number => 0,
  ) {
    let seen = traffic();
    let polledAt = Date.now();
    let activeAt = polledAt;
    let silentPolls = 0;
    this.#timer = setInterval(() => {
      const before = seen;
      seen = this.#activity + traffic();
      if (seen !== before || !this.#watching) {
        silentPolls = 0;
        // The activity may have come just after the last poll, and a sleep after that.
        activeAt = polledAt;
      } else if (++silentPolls === POLLS_PER_TIMEOUT) {
        this.stop();
        onStall(stallError(host, timeoutMs, Date.now() - activeAt));
      }
      polledAt = Date.now();
    }, timeoutMs / POLLS_PER_TIMEOUT);
  }

  sawActivity(): void {
    this.#activity++;
  }

  /** Silence is no stall while the reader itself holds the peer back. */
  setWatching(watching: boolean): void {
    if (watching && !this.#watching) this.sawActivity();
    this.#watching = watching;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}

function stallError(host: string, timeoutMs: number, silentMs: number): SluiceError {
  const options = { retryable: true };
  return silentMs > timeoutMs + timeoutMs / POLLS_PER_TIMEOUT + SLEEP_GAP_MS
    ? new SluiceError('offline', msg('net.slept'), options)
    : new SluiceError('timeout', msg('net.idle', { host, seconds: timeoutMs / 1000 }), options);
}
