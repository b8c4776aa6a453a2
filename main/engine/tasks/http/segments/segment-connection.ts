import type { ByteRange, ConnectionView } from '../../../../../shared/task.ts';
import { SpeedMeter } from '../../../../base/async/speed-meter.ts';
import type { Cursor } from './write-body.ts';
import type { Source } from '../source.ts';
import type { Holder } from './split-plan.ts';

const SPEED_WINDOW_MS = 2000;
const MEASURE_AFTER_MS = 250;

/** One request's claim on a range of the file. */
export class SegmentConnection implements Cursor, Holder {
  readonly source: Source;
  readonly start: number;
  readonly abort = new AbortController();
  position: number;
  end: number;
  /** Where the server's answer ends; the claim cannot grow past it. */
  answerEnd = 0;

  readonly #meter = new SpeedMeter(SPEED_WINDOW_MS);
  readonly #startedAt = performance.now();
  #lastByteAt = this.#startedAt;
  readonly #onReachedEnd: (connection: SegmentConnection) => void;

  constructor(
    source: Source,
    { start, end }: ByteRange,
    onReachedEnd: (connection: SegmentConnection) => void,
  ) {
    this.source = source;
    this.start = this.position = start;
    this.end = end;
    this.#onReachedEnd = onReachedEnd;
  }

  get hasBytes(): boolean {
    return this.position > this.start;
  }

  /** Null while it is too early to tell. */
  get bytesPerSecond(): number | null {
    const measured =
      performance.now() - this.#startedAt > MEASURE_AFTER_MS + 3 * this.source.latencyMs;
    return measured ? this.speedSoFar() : null;
  }

  /** Past its slow start, so that its speed may be held against it. */
  get isSettled(): boolean {
    return performance.now() - this.#startedAt > 2 * MEASURE_AFTER_MS + 10 * this.source.latencyMs;
  }

  get silentSeconds(): number {
    return (performance.now() - this.#lastByteAt) / 1000;
  }

  speedSoFar(): number {
    return this.#meter.bytesPerSecond();
  }

  advanced(bytes: number): void {
    this.#meter.add(bytes);
    this.#lastByteAt = performance.now();
    if (this.position === this.end) this.#onReachedEnd(this);
  }

  view(): ConnectionView {
    const range = { start: this.position, end: this.end };
    return { host: this.source.host, range, bytesPerSecond: Math.round(this.speedSoFar()) };
  }
}
