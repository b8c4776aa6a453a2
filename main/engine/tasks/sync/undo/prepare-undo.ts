import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import {
  both,
  noTotals,
  type Both,
  type PlanRow,
  type Side,
  type SyncTotals,
} from '../../../../../shared/sync.ts';
import type { Location } from '../../../backends/location.ts';
import { openLocation, type TimeoutOptions } from '../../../backends/open.ts';
import type { Services } from '../../../core/services.ts';
import { factsOf } from '../plan/rows.ts';
import { inspectRoot, onBothSides } from '../roots.ts';
import { countChange } from '../safety/journal.ts';
import { RootGuard } from '../safety/root-guard.ts';
import { batchOf } from '../sluice-folder.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import type { Change, Runs } from '../store/runs.ts';
import { UndoPlanner, type UndoStep } from './plan-undo.ts';

const CHANGES_PER_PAGE = 2000;

export interface UndoSides {
  locations: Both<Location>;
  guard: RootGuard;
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
    return { location, root };
  });
  const guard = new RootGuard(Object.values(sides).flatMap(({ root }) => root ?? []));
  return { locations: both((side) => sides[side].location), guard };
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
  { locations, guard }: UndoSides,
  signal: AbortSignal,
): Promise<UndoPlanner> {
  const planner = new UndoPlanner(locations, pair.tag, signal);
  const mounts = both((side) => pair.roots[side]?.mounts ?? []);
  const checked = new Set<string>();
  const requireMount = async (side: Side, path: string): Promise<void> => {
    if (checked.has(`${side} ${path}`)) return;
    const entry = await locations[side].stat(path, signal);
    if (!entry?.mountPoint) {
      const folder = locations[side].describe(path);
      throw new SluiceError('root-changed', msg('sync.root.unavailable', { folder }));
    }
    checked.add(`${side} ${path}`);
  };
  for (const change of changes) {
    for (const { path } of mounts[change.side])
      if (change.path.startsWith(`${path}/`)) await requireMount(change.side, path);
    await planner.takeBack(change);
  }
  await guard.check(signal);
  return planner;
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
