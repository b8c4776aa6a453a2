import { createHash } from 'node:crypto';
import type { StagedProgress } from '../../backends/file-job.ts';

const SAMPLE_BYTES = 4096;

interface Sample {
  start: number;
  length: number;
  sha256: string;
}

/** A server tells a file by its size and a coarse time, so a resume also compares these bytes. */
export interface SampledProgress extends StagedProgress {
  samples?: Sample[];
}

const sampleOf = (start: number, bytes: Uint8Array): Sample => ({
  start,
  length: bytes.length,
  sha256: createHash('sha256').update(bytes).digest('base64'),
});

/** Remembers the first and the latest bytes that were read from a file. */
export class SourceSampler {
  #first: Sample | undefined;
  #last: Sample | undefined;
  readonly #tail = { start: 0, length: 0, bytes: Buffer.allocUnsafe(SAMPLE_BYTES) };

  constructor(earlier: Sample[] = []) {
    [this.#first, this.#last] = earlier;
  }

  add(offset: number, chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    this.#first ??= sampleOf(offset, chunk.subarray(0, SAMPLE_BYTES));
    const end = chunk.subarray(-SAMPLE_BYTES);
    this.#tail.bytes.set(end);
    this.#tail.start = offset + chunk.length - end.length;
    this.#tail.length = end.length;
  }

  samples(): Sample[] {
    const { start, length, bytes } = this.#tail;
    if (length > 0) this.#last = sampleOf(start, bytes.subarray(0, length));
    return [this.#first, this.#last].filter((sample) => sample !== undefined);
  }
}

/** Whether the file still has the sampled bytes. */
export async function matchesSamples(
  { samples = [] }: SampledProgress,
  readFrom: (offset: number) => AsyncIterable<Uint8Array>,
): Promise<boolean> {
  for (const { start, length, sha256 } of samples) {
    let bytes = Buffer.alloc(0);
    for await (const chunk of readFrom(start)) {
      bytes = Buffer.concat([bytes, chunk.subarray(0, length - bytes.length)]);
      if (bytes.length === length) break;
    }
    if (sampleOf(start, bytes).sha256 !== sha256) return false;
  }
  return true;
}
