import { both, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Stamp } from '../../../backends/location.ts';
import { parentPath } from '../../../backends/paths.ts';
import type { SideWriter } from '../apply/side-writer.ts';
import { asFileError } from '../safety/file-error.ts';
import { batchOf } from '../sluice-folder.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import type { FolderTime, Runs, StoredRun } from '../store/runs.ts';
import type { UndoPlan } from './prepare-undo.ts';

/** Allows for coarse times and for a server's clock. */
const CLOCK_SLACK_MS = 2000;

/** By side and path. Where a folder is named twice, the first time holds. */
function byPath(times: FolderTime[]): Both<Map<string, number>> {
  const map = both(() => new Map<string, number>());
  for (const [side, path, mtimeMs] of times.toReversed()) map[side].set(path, mtimeMs);
  return map;
}

/**
 * The times that folders have before an undo, and the times and modes that they get after it.
 * A folder that was changed after the run keeps its time.
 */
export async function folderStamps(
  runs: Runs,
  pair: FolderPair,
  { id, endedAt = Infinity }: StoredRun,
  { steps, trees }: UndoPlan,
): Promise<{ before: FolderTime[]; after: Both<Map<string, Stamp>> }> {
  const original = byPath(runs.folderTimes(id));
  // An earlier attempt at this undo has moved the times of the folders that it wrote in.
  const attempts = runs.list(pair.id).filter((run) => run.undoes === id && run.state !== 'done');
  const beforeAttempts = byPath(attempts.reverse().flatMap((run) => runs.folderTimes(run.id)));
  const timeOf = async (side: Side, path: string): Promise<number | undefined> => {
    const now = await trees[side]
      .existingFolder(path)
      .catch((error: unknown) => void asFileError(error));
    return beforeAttempts[side].get(path) ?? now?.mtimeMs;
  };

  const after = both(() => new Map<string, Stamp>());
  const touched = both((side) => new Set(original[side].keys()));
  for (const { side, path, from = path, action, made } of steps.map(({ intent }) => intent)) {
    for (const each of [path, from]) if (!batchOf(each)) touched[side].add(parentPath(each));
    if (action === 'remove-folder') touched[side].add(path);
    if (action === 'make-folder' && made) after[side].set(path, made);
  }
  const before: FolderTime[] = [];
  for (const side of SIDES) {
    for (const path of touched[side]) {
      const [time, mtimeMs] = [await timeOf(side, path), original[side].get(path)];
      // A folder that the undo makes is as old as it was, should the undo be tried again.
      if (time !== undefined || mtimeMs !== undefined)
        before.push([side, path, time ?? mtimeMs ?? 0]);
      const isChangedSince =
        time !== undefined && time > endedAt + CLOCK_SLACK_MS && time < Date.now() + CLOCK_SLACK_MS;
      if (mtimeMs !== undefined && !isChangedSince)
        after[side].set(path, { mtimeMs, mode: after[side].get(path)?.mode });
    }
  }
  return { before, after };
}

export async function stampFolders(
  stamps: Both<Map<string, Stamp>>,
  writers: Both<SideWriter>,
  signal: AbortSignal,
): Promise<void> {
  for (const side of SIDES) {
    const writer = writers[side];
    if (!writer.location.capabilities.setsTimes) continue;
    writer.recheckFolders();
    // Children first, since a parent's old mode may shut them off.
    const deepestFirst = [...stamps[side]].sort(([a], [b]) => b.length - a.length);
    for (const [path, { mtimeMs, mode }] of deepestFirst) {
      signal.throwIfAborted();
      await writer
        .requireFolder(path)
        .then(() => writer.location.stampFolder(path, { mtimeMs, mode }, signal))
        .catch(asFileError);
    }
  }
}
