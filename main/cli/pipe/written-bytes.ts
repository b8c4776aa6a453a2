import { createHash, type Hash } from 'node:crypto';
import type { ChecksumAlgorithm } from '../../../shared/checksum.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

const TAIL_BYTES = 16 << 10;

export const changed = (): SluiceError =>
  new SluiceError('source-changed', msg('download.mismatch.changed'));

/** Remembers enough of what has gone out to prove that a later answer continues it. */
export class WrittenBytes {
  count = 0;
  readonly #algorithm: ChecksumAlgorithm;
  readonly #hash: Hash;
  #tail: Buffer = Buffer.alloc(0);

  constructor(algorithm: ChecksumAlgorithm) {
    this.#algorithm = algorithm;
    this.#hash = createHash(algorithm);
  }

  /** Where a range must start, so that it repeats the last bytes. */
  get resumeAt(): number {
    return this.count - this.#tail.length;
  }

  get hex(): string {
    return this.#hash.copy().digest('hex');
  }

  add(bytes: Buffer): void {
    this.count += bytes.length;
    this.#hash.update(bytes);
    this.#tail = Buffer.concat([this.#tail, bytes.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
  }

  /**
   * For an answer that starts at 0 or at `resumeAt`. The result takes its chunks and returns their
   * new bytes, once all the repeated ones have proved the same. It throws if they are not.
   */
  continuation(start: number): (chunk: Buffer) => Buffer {
    const expected =
      start === 0 ? this.hex : createHash(this.#algorithm).update(this.#tail).digest('hex');
    const repeated = createHash(this.#algorithm);
    let left = this.count - start;
    return (chunk) => {
      if (left === 0) return chunk;
      const old = chunk.subarray(0, left);
      repeated.update(old);
      left -= old.length;
      if (left === 0 && repeated.digest('hex') !== expected) throw changed();
      return chunk.subarray(old.length);
    };
  }
}
