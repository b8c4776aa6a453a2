import type { Checksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { findChecksumFault } from '../checksum.ts';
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
  const whole = [{ start: 0, end: size }];
  if (size !== (expectedSize ?? size)) {
    const sizes = { size, expected: expectedSize ?? size };
    return { error: new SluiceError('source-changed', msg('verify.size', sizes)), ranges: whole };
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
    const message = msg('verify.pieces', { bad: ranges.length, total: hashes.length });
    if (ranges.length > 0) return { error: new SluiceError('checksum-mismatch', message), ranges };
  }
  const error = await findChecksumFault(checksums, (algorithm) =>
    workers.run('hashFile', { path, algorithm }, signal),
  );
  return error ? { error, ranges: whole } : null;
}
