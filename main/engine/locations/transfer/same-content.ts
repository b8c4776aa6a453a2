import { createHash } from 'node:crypto';
import type { Location } from '../location.ts';
import type { Transfer } from './transfer.ts';

/** Compares two files byte for byte, or by their SHA-256 where one is on a server. */
export async function haveSameContent(
  fromPath: string,
  toPath: string,
  { from, to, workers, context: { signal } }: Pick<Transfer, 'from' | 'to' | 'workers' | 'context'>,
): Promise<boolean> {
  if (from.localRoot !== undefined && to.localRoot !== undefined) {
    return workers.run('sameContent', [from.describe(fromPath), to.describe(toPath)], signal);
  }
  const hashOf = async (location: Location, path: string): Promise<string> => {
    const hash = createHash('sha256');
    for await (const chunk of location.read(path, 0, signal)) hash.update(chunk);
    return hash.digest('hex');
  };
  return (await hashOf(from, fromPath)) === (await hashOf(to, toPath));
}
