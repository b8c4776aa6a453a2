import { both, otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { couldBeOneTime } from '../plan/file-times.ts';
import { onBothSides } from '../roots.ts';
import { versionPath } from '../sluice-folder.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import { madeOf, Runs, type Change, type StoredRun } from '../store/runs.ts';
import { asFileError } from './file-error.ts';
import { InnerDisks } from './inner-disks.ts';
import { countChange } from './journal.ts';
import type { RootGuard } from './root-guard.ts';

const LOOKUPS_AT_ONCE = 8;

/** Compares intents with the disk. Returns, for each, the change that was made, if any. */
export async function outcomesOf(
  intents: Change[],
  locations: Both<Location>,
  signal: AbortSignal,
): Promise<(Change | undefined)[]> {
  const outcomes: (Change | undefined)[] = [];
  await forEachLimited(intents.entries(), LOOKUPS_AT_ONCE, async ([index, intent]) => {
    signal.throwIfAborted();
    outcomes[index] = await outcomeOf(intent, locations, signal).catch(
      // What cannot be read now could not be undone either.
      (error: unknown) => void asFileError(error),
    );
  });
  return outcomes;
}

async function outcomeOf(
  intent: Change,
  locations: Both<Location>,
  signal: AbortSignal,
): Promise<Change | undefined> {
  const { action, side, path, from, batch, made, stamp } = intent;
  const location = locations[side];
  const now = await location.stat(path, signal);
  const isKept = batch !== undefined && !!(await location.stat(versionPath(batch, path), signal));
  const holds = (expected: Change['made'] | null): boolean =>
    !!now && !!expected && isCopyOf(expected, now, location);
  const asFound = now ? { ...intent, made: madeOf(now) } : undefined;
  switch (action) {
    case 'make-folder':
      return now?.kind === 'folder' ? intent : undefined;
    case 'remove-folder':
      return now?.kind === 'folder' ? undefined : intent;
    case 'delete':
      return isKept ? intent : undefined;
    case 'move':
    case 'conflict':
      // Where case is folded, the old spelling finds the moved file.
      if (from?.toLowerCase() !== path.toLowerCase() && !holds(made)) return undefined;
      return asFound;
    case 'stamp': {
      if (!now || !made || (now.mode === stamp?.mode && now.mtimeMs === stamp?.mtimeMs))
        return undefined;
      if (now.kind === 'folder' && now.mode === stamp?.mode) return undefined;
      const isOurs = now.kind === 'folder' || holds(made) || now.mtimeMs === stamp?.mtimeMs;
      return { ...intent, made: isOurs ? { ...madeOf(now), mode: now.mode } : made };
    }
    case 'copy':
      if (batch !== undefined && !isKept) return undefined;
      // The old file went to versions, and the new one never got its name.
      if (!now) return isKept ? { ...intent, action: 'delete', made: undefined } : undefined;
      // The source may have been newer than the scan said.
      if (holds(made) || holds(await locations[otherSide(side)].stat(path, signal))) return asFound;
      return isKept ? intent : undefined;
    case 'problem':
      return undefined;
  }
}

export function isCopyOf(
  source: NonNullable<Change['made']>,
  copy: Entry,
  { capabilities }: Location,
): boolean {
  if (copy.kind === 'folder' || copy.linkTarget !== source.linkTarget) return false;
  if (copy.kind === 'link') return true;
  const { setsTimes, timePrecisionMs } = capabilities;
  const isSameTime =
    couldBeOneTime(source.mtimeMs, copy.mtimeMs) ||
    Math.abs(source.mtimeMs - copy.mtimeMs) < timePrecisionMs;
  return copy.size === source.size && (!setsTimes || isSameTime);
}

/** The changes that an interrupted run made without recording them. `locations` are the run's sides. */
export async function unrecordedChanges(
  runs: Runs,
  run: StoredRun,
  locations: Both<Location>,
  signal: AbortSignal,
): Promise<Change[]> {
  const outcomes = await outcomesOf(runs.intents(run.id), locations, signal);
  return outcomes.filter((outcome) => outcome !== undefined);
}

/**
 * Completes the history of a pair's interrupted runs. It must come before any further change.
 * Intents on an inner disk that is away stay open, since its mount point shows nothing of them.
 */
export async function recoverRuns(
  { sql, pair, current }: { sql: Connection; pair: FolderPair; current: StoredRun },
  { locations, guard }: { locations: Both<Location>; guard: RootGuard },
  signal: AbortSignal,
): Promise<void> {
  const runs = new Runs(sql);
  for (const stored of runs.interrupted(pair.id)) {
    const run = stored.id === current.id ? current : stored;
    const isSwapped = run.left !== pair.addresses.left;
    const sideNow = (side: Side): Side => (isSwapped ? otherSide(side) : side);
    const sides = both((side) => locations[sideNow(side)]);
    const disks = await onBothSides(signal, (side) =>
      InnerDisks.find(sides[side], pair.roots[sideNow(side)], signal),
    );
    const isAway = (intent: Change): boolean => disks[intent.side].missingFor(intent) !== undefined;
    const intents = runs.intents(run.id);
    // A run that goes on would replace its open intents with new ones.
    if (run === current) for (const intent of intents) disks[intent.side].requireFor(intent);
    const reachable = intents.filter((intent) => !isAway(intent));
    const changes = (await outcomesOf(reachable, sides, signal)).filter((each) => !!each);
    await guard.check(signal);
    runs.addChanges(run.id, changes);
    for (const change of changes) countChange(run.totals, change);
    runs.saveIntents(run, intents.filter(isAway));
  }
}
