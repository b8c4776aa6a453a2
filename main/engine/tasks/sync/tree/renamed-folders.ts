import type { PlanRow } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import { childPath, lastName, parentPath } from '../../../backends/paths.ts';

/**
 * A plan renames a folder by making it anew, moving each file and removing the old one. This finds
 * those folders and their subfolders again, and maps each new path to the old.
 */
export function* findRenamedFolders(changes: PlanRow[]): Steps<Map<string, string>> {
  const made = new Map<string, PlanRow>();
  const removed = new Map<string, PlanRow>();
  yield* eachInSteps(changes, (change) => {
    if (change.action === 'make-folder') made.set(change.path, change);
    if (change.action === 'remove-folder') removed.set(change.path, change);
  });

  const movesIn = new Map<string, number>();
  const movesOut = new Map<string, number>();
  /** By new and old folder: the files that kept their path within it. */
  const kept = new Map<string, Map<string, number>>();
  yield* eachInSteps(changes, ({ path, from, side }) => {
    if (from === undefined) return;
    for (let up = parentPath(path); made.has(up); up = parentPath(up)) increment(movesIn, up);
    for (let up = parentPath(from); removed.has(up); up = parentPath(up)) increment(movesOut, up);
    for (let [now, was] = [path, from]; lastName(now) === lastName(was);) {
      [now, was] = [parentPath(now), parentPath(was)];
      if (made.get(now)?.side !== side || removed.get(was)?.side !== side) break;
      kept.set(now, increment(kept.get(now) ?? new Map<string, number>(), was));
    }
  });

  const renamed = new Map<string, string>();
  // A plan makes a folder before those inside it.
  yield* eachInSteps(made.keys(), (path) => {
    const outer = renamed.get(parentPath(path));
    const inherited = outer && childPath(outer, lastName(path));
    if (inherited && removed.has(inherited)) return void renamed.set(path, inherited);
    // Files with equal content may have been paired across folders, so a majority is enough.
    for (const [was, count] of kept.get(path) ?? [])
      if (count * 2 > Math.max(movesIn.get(path) ?? 0, movesOut.get(was) ?? 0))
        renamed.set(path, was);
  });
  return renamed;
}

function increment(counts: Map<string, number>, key: string): Map<string, number> {
  return counts.set(key, (counts.get(key) ?? 0) + 1);
}
