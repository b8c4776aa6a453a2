import type { Checksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { PieceHashes } from '../download-spec.ts';

export interface Fault {
  error: SluiceError;
  /** The bytes to fetch again. */
  ranges: ByteRange[];
}

export interface Expectations {
  checksums: Checksum[];
  pieces: PieceHashes | undefined;
  size: number | undefined;
}

/** Checks a whole partial file against its hashes. */
export async function findFault(
  part: PartFile,
  { checksums, pieces, size: expectedSize }: Expectations,
  workers: WorkerPool,
  signal: AbortSignal,
): Promise<Fault | null> {
  const size = part.received.bytes;
  if (size !== (expectedSize ?? size)) {
    const message = `The file has ${size} bytes, not the expected ${expectedSize ?? size}. It was not kept.`;
    return { error: new SluiceError('source-changed', message), ranges: [{ start: 0, end: size }] };
  }
  if (!pieces && checksums.length === 0) return null;
  await part.drain();
  const { path } = part;
  if (pieces) {
    const { algorithm, length, hashes } = pieces;
    const actual = await workers.run('hashPieces', { path, algorithm, length }, signal);
    const ranges = actual.flatMap((hash, index) =>
      hash === hashes[index]
        ? []
        : { start: index * length, end: Math.min(size, (index + 1) * length) },
    );
    if (actual.length !== hashes.length) ranges.push({ start: 0, end: size });
    const message = `${ranges.length} of the file's ${hashes.length} pieces do not match their checksums on any server.`;
    if (ranges.length > 0) return { error: new SluiceError('checksum-mismatch', message), ranges };
  }
  for (const { algorithm, hex } of checksums) {
    const actual = await workers.run('hashFile', { path, algorithm }, signal);
    if (actual === hex) continue;
    const message = `The file's ${algorithm} checksum is ${actual}, not the expected ${hex}. It was not kept.`;
    return {
      error: new SluiceError('checksum-mismatch', message),
      ranges: [{ start: 0, end: size }],
    };
  }
  return null;
}
