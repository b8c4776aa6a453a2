import { otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { childPath } from '../../../backends/paths.ts';
import { walk } from '../../../backends/walk.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { haveSameContent } from '../../../transfer/tree/same-content.ts';
import { isCopyOf } from '../safety/recovery.ts';
import type { PlannedTree } from './planned-tree.ts';

/** Many files may share one size and time. Past this many tries, the warning errs on the safe side. */
const MAX_COMPARISONS = 8;

export interface SideFile {
  side: Side;
  path: string;
  entry: Entry;
}

interface Search {
  locations: Both<Location>;
  trees: Both<PlannedTree>;
  workers: WorkerPool;
  signal: AbortSignal;
}

/** Of the files that the other side lacks at their path, counts those that it has not renamed. */
export async function countOnlyCopies(removed: SideFile[], search: Search): Promise<number> {
  const unmatched = new Set(removed);
  for (const side of SIDES) {
    const bySize = new Map<number, SideFile[]>();
    for (const file of removed) {
      const { kind, size } = file.entry;
      if (file.side === side && kind === 'file' && !bySize.get(size)?.push(file))
        bySize.set(size, [file]);
    }
    if (bySize.size === 0) continue;
    try {
      for await (const twin of filesOf(otherSide(side), search)) {
        const alike = bySize.get(twin.entry.size) ?? [];
        const index = await findOriginal(alike, twin, search);
        for (const file of index < 0 ? [] : alike.splice(index, 1)) unmatched.delete(file);
        if (alike.length === 0) bySize.delete(twin.entry.size);
        if (bySize.size === 0) break;
      }
    } catch {
      // A side that cannot be read vouches for nothing.
      search.signal.throwIfAborted();
    }
  }
  return unmatched.size;
}

async function* filesOf(side: Side, { locations, signal }: Search): AsyncGenerator<SideFile> {
  const folders = walk(locations[side], '', signal, (_, { name }) => name !== SLUICE_FOLDER);
  for await (const { path, listing } of folders) {
    for (const entry of Array.isArray(listing) ? listing : [])
      if (entry.kind === 'file') yield { side, path: childPath(path, entry.name), entry };
  }
}

async function findOriginal(
  files: SideFile[],
  twin: SideFile,
  { locations, trees, workers, signal }: Search,
): Promise<number> {
  const [from, to] = [locations[otherSide(twin.side)], locations[twin.side]];
  const sides = { from, to, workers, context: { signal } };
  const alike = (file: SideFile): boolean =>
    isCopyOf(file.entry, twin.entry, to) || isCopyOf(twin.entry, file.entry, from);
  let compared = 0;
  for (const [index, file] of files.entries()) {
    if (!alike(file)) continue;
    // The same undo may remove the twin too.
    if (++compared > MAX_COMPARISONS || !(await trees[twin.side].entryAt(twin.path))) break;
    if (await haveSameContent(file.path, twin.path, sides)) return index;
  }
  return -1;
}
