import { childPath } from '../../../backends/paths.ts';
import type { Location } from '../../../backends/location.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { packListing, type PackedListing } from './packed-listing.ts';
import type { Filter } from '../plan/filter.ts';

const FOLDERS_PER_CALL = 64;

/** By path. Folders that the filter leaves out are not listed. */
export type Scan = Map<string, PackedListing>;

export async function scanSide(
  location: Location,
  filter: Filter,
  workers: WorkerPool,
  signal: AbortSignal,
): Promise<Scan> {
  const list = async (paths: string[]): Promise<PackedListing[]> =>
    location.localRoot === undefined
      ? (await location.list(paths, signal)).map(packListing)
      : workers.run(
          'listPacked',
          paths.map((path) => location.describe(path)),
          signal,
        );
  const scan: Scan = new Map();
  for (const unlisted = ['']; unlisted.length > 0;) {
    const paths = unlisted.splice(-FOLDERS_PER_CALL);
    for (const [index, listing] of (await list(paths)).entries()) {
      const path = paths[index] ?? '';
      scan.set(path, listing);
      for (const entry of 'rest' in listing ? listing.rest : []) {
        if (entry.kind === 'folder' && !filter.excludes(path, entry))
          unlisted.push(childPath(path, entry.name));
      }
    }
  }
  return scan;
}
