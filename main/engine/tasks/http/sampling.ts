import type { ByteRange } from '../../../../shared/task.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { RangeSet } from '../../../base/fs/range-set.ts';
import { Mismatch } from './mismatch.ts';

const SAMPLE_BYTES = 16 << 10;
const MAX_SAMPLED_RANGES = 16;

export type ReadRange = (range: ByteRange) => Promise<Buffer>;

/** The end of a range: the overlap with what will be appended to it. */
export function tailOf({ start, end }: ByteRange): ByteRange {
  return { start: Math.max(start, end - SAMPLE_BYTES), end };
}

/** The start of the first range, and the ends of the ranges, spread evenly if there are many. */
export function samplesOf(ranges: readonly ByteRange[]): ByteRange[] {
  const [first] = ranges;
  if (!first) return [];
  const stride = Math.ceil(ranges.length / MAX_SAMPLED_RANGES);
  const tails = ranges.filter((_, index) => (ranges.length - 1 - index) % stride === 0).map(tailOf);
  const head = { start: first.start, end: Math.min(first.end, first.start + SAMPLE_BYTES) };
  return new RangeSet([head, ...tails]).list();
}

/** The start of a file, and the ends of its quarters. */
export function samplesOfFile(size: number): ByteRange[] {
  const boundary = (quarter: number): number => Math.ceil((size * quarter) / 4);
  return samplesOf(
    [0, 1, 2, 3].map((quarter) => ({ start: boundary(quarter), end: boundary(quarter + 1) })),
  );
}

export async function requireSameSamples(
  samples: ByteRange[],
  readers: [ReadRange, ReadRange],
  atOnce = 1,
): Promise<void> {
  await forEachLimited(samples, atOnce, async (sample) => {
    const [one, other] = await Promise.all([readers[0](sample), readers[1](sample)]);
    if (!one.equals(other)) throw new Mismatch('changed');
  });
}
