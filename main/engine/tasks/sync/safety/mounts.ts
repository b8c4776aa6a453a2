import type { Side } from '../../../../../shared/sync.ts';
import type { Entry } from '../../../backends/location.ts';
import { childPath } from '../../../backends/paths.ts';
import type { KeyOf } from '../plan/names.ts';
import type { Baseline } from '../plan/steps.ts';
import { EMPTY_FOLDER } from '../scan/packed-listing.ts';
import type { Scan } from '../scan/scan.ts';
import type { KnownMount } from '../store/folder-pairs.ts';
import { hasKnownNames } from './known-roots.ts';

/** The scanned folders that other disks are mounted on, by path. */
export function mountPointsIn(scan: Scan): Map<string, Entry> {
  const mounts = new Map<string, Entry>();
  for (const [folder, listing] of scan) {
    for (const entry of 'rest' in listing ? listing.rest : []) {
      const path = entry.mountPoint && childPath(folder, entry.name);
      if (path && scan.has(path)) mounts.set(path, entry);
    }
  }
  return mounts;
}

export interface MountQuery {
  side: Side;
  scan: Scan;
  /** Undefined if they have never been recorded. */
  known: KnownMount[] | undefined;
  baseline: Baseline;
  keyOf: KeyOf;
}

/**
 * Finds the folders of a side whose disk is not the one that was synced: it was unplugged, swapped
 * for another, or hidden by a new mount. Returns them, and the mounts to remember.
 */
export function checkMounts({ side, scan, known, baseline, keyOf }: MountQuery): {
  changed: string[];
  mounts: KnownMount[];
} {
  const now = mountPointsIn(scan);
  const before = new Map(known?.map((mount) => [mount.path, mount]));
  const changed: string[] = [];
  const mounts: KnownMount[] = [];
  for (const path of new Set([...before.keys(), ...now.keys()])) {
    const [was, entry] = [before.get(path), now.get(path)];
    const listing = scan.get(path) ?? EMPTY_FOLDER;
    const isSame =
      !known ||
      (was && was.id === entry?.id) ||
      // With nothing to compare, any mount will do, but a bare mount point will not.
      ('files' in listing && (hasKnownNames(side, keyOf(path), listing, baseline) ?? !!entry));
    if (!isSame) changed.push(path);
    const mount = isSame ? entry && { path, id: entry.id ?? null } : was;
    if (mount) mounts.push(mount);
  }
  return { changed, mounts };
}
