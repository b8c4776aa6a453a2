import { isRemoteAddress } from '../../../../shared/address.ts';
import { both, SIDES, type Both } from '../../../../shared/sync.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { Services } from '../../core/services.ts';
import type { Connection } from '../../core/store/connection.ts';
import { onBothSides, openRoot, type Root } from './roots.ts';
import {
  allFolderPairs,
  ensureFolderPair,
  findFolderPair,
  saveAddresses,
  saveOutcome,
  saveRoot,
  type FolderPair,
  type RootFacts,
} from './store/folder-pairs.ts';
import { Runs } from './store/runs.ts';

/**
 * Finds the stored pair of two folders. A local disk that is now at another mount point or drive
 * letter is recognised, and the pair's baseline and history move to its new address.
 */
export async function locateFolderPair(
  folders: Both<string>,
  services: Services,
  signal: AbortSignal,
): Promise<FolderPair | undefined> {
  const { sql } = services.store;
  const atAddress = findFolderPair(sql, folders);
  const known = allFolderPairs(sql).filter(({ roots }) => !roots.left?.moved);
  if (known.every(({ id }) => id === atAddress?.id)) return atAddress;

  // A root that cannot be read is for the run to report.
  const openLocal = async (address: string): Promise<Root | undefined> =>
    isRemoteAddress(address)
      ? undefined
      : ((await openRoot(address, services, signal).catch(ignore)) ?? undefined);
  const roots = await onBothSides(signal, (side) => openLocal(folders[side]));
  const matches = known.filter((pair) =>
    SIDES.every((side) => {
      const [facts, root] = [pair.roots[side], roots[side]];
      const isHere = pair.addresses[side] === folders[side];
      return isHere && (!root || !facts?.marker) ? true : isSameRoot(facts, root);
    }),
  );
  if (matches.some(({ id }) => id === atAddress?.id)) return atAddress;

  for (const pair of matches) {
    // A copy of a folder has its marker too. While the original is in place, the copy is a new folder.
    const isCopy = await onBothSides(signal, async (side) => {
      if (pair.addresses[side] === folders[side]) return false;
      const old = await openLocal(pair.addresses[side]);
      return isSameRoot(pair.roots[side], old) && !isSameFolder(old, roots[side]);
    });
    if (isCopy.left || isCopy.right) continue;
    services.log.info(
      `Sync: ${JSON.stringify(pair.addresses)} moved to ${JSON.stringify(folders)}`,
    );
    // Another call may have moved it during the reads.
    const current = findFolderPair(sql, pair.addresses);
    if (current?.id === pair.id) relocate(sql, current, folders);
    break;
  }
  return findFolderPair(sql, folders);
}

function isSameRoot(facts: RootFacts | null, root: Root | undefined): boolean {
  if (!facts || !root) return false;
  return facts.marker === null ? facts.id === root.entry?.id : facts.marker === root.marker;
}

function isSameFolder(a: Root | undefined, b: Root | undefined): boolean {
  const [first, second] = [a?.entry, b?.entry];
  return first?.id !== undefined && first.id === second?.id && first.device === second.device;
}

/** Swaps addresses with the pair that has the new ones, since two disks may have swapped too. */
function relocate(sql: Connection, pair: FolderPair, folders: Both<string>): void {
  const old = pair.addresses;
  const displaced = ensureFolderPair(sql, folders);
  if (displaced.id === pair.id) return;
  saveAddresses(
    sql,
    displaced,
    both(() => ''),
  );
  saveAddresses(sql, pair, folders);
  saveAddresses(sql, displaced, old);
  readdressRuns(sql, pair, old);
  readdressRuns(sql, displaced, folders);
  if (displaced.roots.left && !displaced.roots.left.moved) return;
  // The old address must go on refusing its empty mount point.
  for (const side of SIDES) {
    const { marker = null, id = null } = pair.roots[side] ?? {};
    saveRoot(sql, displaced, side, { marker, id, moved: true });
  }
  saveOutcome(sql, displaced, pair.last);
}

function readdressRuns(sql: Connection, { id, addresses }: FolderPair, old: Both<string>): void {
  const runs = new Runs(sql);
  for (const run of runs.list(id)) {
    const moved = both((side) => addresses[run[side] === old.left ? 'left' : 'right']);
    runs.save({ ...run, ...moved });
  }
}
