import type { Checksum, ChecksumAlgorithm } from '../../../shared/checksum.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

/** Returns the error for the first checksum that the file does not have. */
export async function findChecksumFault(
  checksums: Checksum[],
  hash: (algorithm: ChecksumAlgorithm) => Promise<string>,
  wording: 'verify.checksum' | 'verify.checksumOfExisting' = 'verify.checksum',
): Promise<SluiceError | undefined> {
  for (const { algorithm, hex: expected } of checksums) {
    const actual = await hash(algorithm);
    if (actual !== expected)
      return new SluiceError('checksum-mismatch', msg(wording, { algorithm, actual, expected }));
  }
  return undefined;
}
