import { hasCode, SluiceError } from '../../../../../shared/errors.ts';
import type { Source } from '../source.ts';

const REST_MS = 200;
const MAX_STRIKES = 2;
/** More than this, and slow connections are the server's way rather than bad luck. */
const MAX_REDIALS = 8;

/** How a source has behaved during a transfer, and so how much it is asked for. */
export class MirrorHealth {
  readonly source: Source;
  active = 0;
  /** Of its latest connection that ran to its end or was dropped. */
  lastSpeed: number | null = null;
  /** Set once it is given up. */
  failure: unknown;

  #limit = Infinity;
  #strikes = 0;
  #redials = 0;
  #restsUntil = 0;

  constructor(source: Source) {
    this.source = source;
  }

  get hasRoom(): boolean {
    return (
      this.failure === undefined &&
      this.active < this.#limit &&
      performance.now() >= this.#restsUntil
    );
  }

  get isUntried(): boolean {
    return this.active === 0 && this.lastSpeed === null;
  }

  /** Notes that a slow connection is to go. `redial` means in favour of a new one to this source. */
  allowsDrop(bytesPerSecond: number, redial: boolean): boolean {
    this.lastSpeed = bytesPerSecond;
    return !redial || ++this.#redials <= MAX_REDIALS;
  }

  delivered(bytesPerSecond: number): void {
    this.#strikes = 0;
    this.lastSpeed = bytesPerSecond;
  }

  /** It would not take one more connection than it has now. */
  refusedMore(): void {
    this.#limit = Math.max(1, Math.min(this.#limit - 1, this.active));
  }

  /** Call it after the failed connection has left `active`. */
  failed(error: unknown, hadBytes: boolean): void {
    if (!hadBytes) this.refusedMore();
    if (this.active > 0) return;
    // A refusal may only mean that the server still counts a connection that has just closed.
    const wasRefusal =
      !hadBytes && error instanceof SluiceError && !hasCode(error, 'timeout', 'offline');
    if (wasRefusal && ++this.#strikes <= MAX_STRIKES)
      this.#restsUntil = performance.now() + REST_MS * this.#strikes;
    else this.failure = error;
  }
}
