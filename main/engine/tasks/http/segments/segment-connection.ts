import type { ByteRange, ConnectionView } from '../../../../../shared/task.ts';
import { SpeedMeter } from '../../../../base/async/speed-meter.ts';
import type { Source } from '../source.ts';
import type { Holder } from './split-plan.ts';

const SPEED_WINDOW_MS = 2000;
const MEASURE_AFTER_MS = 250;

/** One request's claim on a range of the file. */
export class SegmentConnection implements Holder {
  readonly source: Source;
  readonly start: number;
  readonly abort = new AbortController();
  position: number;
  end: number;
  /** How far its request reaches past each end of the claim. */
  readonly overlapBytes: number;
  /** Where the server's answer ends. */
  answerEnd = 0;
  /** The claim cannot grow past this, so that the answer still overlaps the next one. */
  lastUsable = 0;
  /** While this is set, nothing may be written. */
  hold: Promise<void> | undefined;

  readonly #meter = new SpeedMeter(SPEED_WINDOW_MS);
  readonly #startedAt = performance.now();
  #lastByteAt = this.#startedAt;

  constructor(source: Source, { start, end }: ByteRange, overlapBytes: number) {
    this.source = source;
    this.start = this.position = start;
    this.end = end;
    this.overlapBytes = overlapBytes;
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

  answered(answerEnd: number, fileSize: number): void {
    const beforeOverlap = answerEnd - this.overlapBytes;
    this.answerEnd = answerEnd;
    this.lastUsable =
      answerEnd < fileSize && beforeOverlap > this.start ? beforeOverlap : answerEnd;
    this.end = Math.max(this.start, Math.min(this.end, this.lastUsable));
  }

  advance(bytes: number): void {
    this.position += bytes;
    this.#meter.add(bytes);
    this.#lastByteAt = performance.now();
  }

  view(): ConnectionView {
    const range = { start: this.position, end: this.end };
    return { host: this.source.host, range, bytesPerSecond: Math.round(this.speedSoFar()) };
  }
}
