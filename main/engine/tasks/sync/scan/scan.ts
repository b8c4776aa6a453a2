import { childPath } from '../../../backends/paths.ts';
import type { Location } from '../../../backends/location.ts';
import { walkTree } from '../../../backends/walk.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { packListing, type PackedListing } from './packed-listing.ts';
import type { Filter } from '../plan/filter.ts';
import type { Scope } from './scope.ts';

/** By path. Folders that the filter or the scope leaves out are not listed. */
export type Scan = Map<string, PackedListing>;

export async function scanSide(
  location: Location,
  { filter, scope }: { filter: Filter; scope: Scope | undefined },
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
  function* subfolders(path: string, listing: PackedListing): Generator<string> {
    for (const entry of 'rest' in listing ? listing.rest : []) {
      if (entry.kind !== 'folder' || filter.excludes(path, entry)) continue;
      const child = childPath(path, entry.name);
      if (scope?.(child) ?? true) yield child;
    }
  }
  const scan: Scan = new Map();
  for await (const { path, listing } of walkTree([''], { list, subfolders }))
    scan.set(path, listing);
  return scan;
}
