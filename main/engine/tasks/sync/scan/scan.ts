import { inGroups } from '../../../../base/async/time-slice.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Location } from '../../../backends/location.ts';
import { walkTree } from '../../../backends/walk.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { packListing, type PackedListing } from './packed-listing.ts';
import type { Filter } from '../plan/filter.ts';
import type { Scope } from './scope.ts';

/** By path. Folders that the filter or the scope leaves out are not listed. */
export type Scan = Map<string, PackedListing>;

interface ScanOptions {
  filter: Filter;
  scope: Scope | undefined;
  /** How many workers a local scan may use at this moment. */
  threads?: () => number;
}

export async function scanSide(
  location: Location,
  { filter, scope, threads = () => 1 }: ScanOptions,
  workers: WorkerPool,
  signal: AbortSignal,
): Promise<Scan> {
  async function list(paths: string[]): Promise<PackedListing[]> {
    if (location.localRoot === undefined)
      return (await location.list(paths, signal)).map(packListing);
    const absolute = paths.map((path) => location.describe(path));
    const shares = inGroups(absolute, Math.ceil(paths.length / threads()));
    const listed = Array.from(shares, (share) => workers.run('listPacked', share, signal));
    return (await Promise.all(listed)).flat();
  }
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
