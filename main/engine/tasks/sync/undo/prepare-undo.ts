import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import {
  both,
  noTotals,
  type Both,
  type PlanRow,
  type SyncTotals,
} from '../../../../../shared/sync.ts';
import type { Location } from '../../../backends/location.ts';
import { openLocation, type TimeoutOptions } from '../../../backends/open.ts';
import type { Services } from '../../../core/services.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { factsOf } from '../plan/rows.ts';
import { inspectRoot, onBothSides } from '../roots.ts';
import { InnerDisks } from '../safety/inner-disks.ts';
import { countChange } from '../safety/journal.ts';
import { RootGuard } from '../safety/root-guard.ts';
import { batchOf } from '../sluice-folder.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import type { Change, Runs } from '../store/runs.ts';
import { countOnlyCopies } from './only-copies.ts';
import { UndoPlanner, type UndoStep } from './plan-undo.ts';

const CHANGES_PER_PAGE = 2000;

export interface UndoSides {
  locations: Both<Location>;
  guard: RootGuard;
  disks: Both<InnerDisks>;
}

export interface UndoPlan extends Pick<UndoPlanner, 'steps' | 'trees' | 'edited'> {
  /** Files that will go to versions, and that the other side does not have under any name. */
  onlyCopies: number;
}

/** A side that is only read may be away: an undo is often wanted just then. */
export async function openUndoSides(
  pair: FolderPair,
  services: Services,
  signal: AbortSignal,
  timeouts?: TimeoutOptions,
): Promise<UndoSides> {
  const sides = await onBothSides(signal, async (side) => {
    const folder = pair.addresses[side];
    const location = await openLocation(folder, services, timeouts);
    const marker = pair.roots[side]?.marker;
    const root = marker ? await inspectRoot(location, signal) : undefined;
    if (root && root.marker !== marker)
      throw new SluiceError('root-changed', msg('sync.root.unavailable', { folder }));
    const disks = await InnerDisks.find(location, root ? pair.roots[side] : null, signal);
    return { location, disks, root: root && { ...root, mountPoints: disks.present } };
  });
  const guard = new RootGuard(Object.values(sides).flatMap(({ root }) => root ?? []));
  const disks = both((side) => sides[side].disks);
  return { locations: both((side) => sides[side].location), guard, disks };
}

/** What an interrupted run did on a disk can be told only while that disk is there. */
export function requireDisksOf(runs: Runs, runId: number, { disks }: UndoSides): void {
  for (const intent of runs.intents(runId)) disks[intent.side].requireFor(intent);
}

/** A run's changes, last first. `unrecorded` are those that came after its history. */
export function* changesToUndo(
  runs: Runs,
  runId: number,
  unrecorded: Change[] = [],
): Generator<Change> {
  yield* unrecorded.toReversed();
  for (let end = runs.countChanges(runId); end > 0; end -= CHANGES_PER_PAGE) {
    const start = Math.max(0, end - CHANGES_PER_PAGE);
    yield* runs
      .changes(runId, start, end - start)
      .filter(({ error }) => !error)
      .reverse();
  }
}

export async function planUndo(
  changes: Iterable<Change>,
  pair: FolderPair,
  { locations, guard, disks }: UndoSides,
  workers: WorkerPool,
  signal: AbortSignal,
): Promise<UndoPlan> {
  const planner = new UndoPlanner(locations, pair.tag, signal);
  for (const change of changes) {
    disks[change.side].requireFor(change);
    await planner.takeBack(change);
  }
  const { steps, trees, edited, unmatched } = planner;
  const onlyCopies = await countOnlyCopies(unmatched, { locations, trees, workers, signal });
  await guard.check(signal);
  return { steps, trees, edited, onlyCopies };
}

/** For a preview. A file that comes back from versions reads better as a copy than as a move. */
export function undoRowOf({ intent, entry }: UndoStep): PlanRow {
  const { side, path, reason, error } = intent;
  const isRestored = intent.from !== undefined && batchOf(intent.from) !== undefined;
  const [action, from] = isRestored ? (['copy', undefined] as const) : [intent.action, intent.from];
  const facts = both((each) => (each === side && entry ? factsOf(entry) : null));
  return { action, side, path, from, reason, error, ...facts, reversible: false };
}

export function undoTotalsOf(steps: UndoStep[]): SyncTotals {
  const totals = noTotals();
  for (const step of steps) countChange(totals, { ...step.intent, action: undoRowOf(step).action });
  return totals;
}
