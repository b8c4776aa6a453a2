import { createHash } from 'node:crypto';
import type { ChecksumAlgorithm } from '../../../../shared/checksum.ts';
import type { Entry, Location } from '../../backends/location.ts';
import type { Transfer } from './transfer.ts';

type Sides = Pick<Transfer, 'from' | 'to' | 'workers'> & { context: { signal: AbortSignal } };

export async function hashOf(
  location: Location,
  path: string,
  algorithm: ChecksumAlgorithm,
  { workers, context: { signal } }: Pick<Sides, 'workers' | 'context'>,
): Promise<string> {
  if (location.localRoot !== undefined)
    return workers.run('hashFile', { path: location.describe(path), algorithm }, signal);
  const hash = createHash(algorithm);
  for await (const chunk of location.read(path, 0, signal)) hash.update(chunk);
  return hash.digest('hex');
}

/**
 * Compares two files byte for byte, or by a hash where one is on a server. Given their entries,
 * a hash that the server has listed can spare the download.
 */
export async function haveSameContent(
  fromPath: string,
  toPath: string,
  sides: Sides,
  listed?: { from: Entry; to: Entry },
): Promise<boolean> {
  const { from, to, workers, context } = sides;
  if (from.localRoot !== undefined && to.localRoot !== undefined) {
    const paths: [string, string] = [from.describe(fromPath), to.describe(toPath)];
    return workers.run('sameContent', paths, context.signal);
  }
  const agree = async (
    algorithm: ChecksumAlgorithm,
    fromHex?: string,
    toHex?: string,
  ): Promise<boolean> =>
    (fromHex ?? (await hashOf(from, fromPath, algorithm, sides))) ===
    (toHex ?? (await hashOf(to, toPath, algorithm, sides)));
  const [fromHash, toHash] = [listed?.from.hash, listed?.to.hash];
  const algorithm = (fromHash ?? toHash)?.algorithm;
  if (algorithm && (await agree(algorithm, fromHash?.hex, toHash?.hex))) return true;
  return agree('sha256');
}
