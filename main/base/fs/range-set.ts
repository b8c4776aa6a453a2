import type { ByteRange } from '../../../shared/task.ts';

/** Sorted byte ranges that neither touch nor overlap. A file has a few dozen at most. */
export class RangeSet {
  #ranges: ByteRange[] = [];

  constructor(ranges: readonly ByteRange[] = []) {
    for (const { start, end } of ranges) this.add(start, end);
  }

  get bytes(): number {
    return this.#ranges.reduce((sum, { start, end }) => sum + end - start, 0);
  }

  list(): ByteRange[] {
    return this.#ranges.map((range) => ({ ...range }));
  }

  add(start: number, end: number): void {
    if (start >= end) return;
    const ranges = this.#ranges;
    let first = 0;
    while ((ranges[first]?.end ?? Infinity) < start) first++;
    const merged = { start, end };
    let count = 0;
    for (let next = ranges[first]; next && next.start <= end; next = ranges[first + ++count]) {
      merged.start = Math.min(merged.start, next.start);
      merged.end = Math.max(merged.end, next.end);
    }
    ranges.splice(first, count, merged);
  }

  remove(start: number, end: number): void {
    if (start >= end) return;
    this.#ranges = this.#ranges
      .flatMap((range) => [
        { start: range.start, end: Math.min(range.end, start) },
        { start: Math.max(range.start, end), end: range.end },
      ])
      .filter((range) => range.start < range.end);
  }

  /** What is missing from a file of this size. */
  gaps(size: number): ByteRange[] {
    const missing = new RangeSet([{ start: 0, end: size }]);
    for (const { start, end } of this.#ranges) missing.remove(start, end);
    return missing.#ranges;
  }
}
