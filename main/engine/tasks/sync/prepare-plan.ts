import type { RunOptions } from '../../../../shared/api/sync.ts';
import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import { both, SIDES, type Both, type Side, type SyncSetup } from '../../../../shared/sync.ts';
import { withChildSignal } from '../../../base/async/abort.ts';
import { runSteps } from '../../../base/async/time-slice.ts';
import { openLocation } from '../../backends/open.ts';
import type { Location } from '../../backends/location.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { compareContents } from './scan/compare-contents.ts';
import { EMPTY_FOLDER, OWN_FOLDER } from './scan/packed-listing.ts';
import { commonShift } from './plan/file-times.ts';
import { filterOf, type Filter } from './plan/filter.ts';
import { needsConfirmation, wrongRoot, type RootState } from './plan/safety-checks.ts';
import { planSync } from './plan/plan-sync.ts';
import { isChange, type Baseline, type Plan, type Rules, type SideTraits } from './plan/steps.ts';
import { foldsCase, readMarker, refuseOverlap, writtenSides } from './roots.ts';
import { scanSide, type Scan } from './scan/scan.ts';
import { EMPTY_BASELINE, readBaseline } from './store/baseline.ts';
import { findFolderPair } from './store/folder-pairs.ts';

export interface ScannedRoot extends RootState {
  location: Location;
  scan: Scan;
}

export interface PreparedPlan {
  locations: Both<Location>;
  plan: Plan;
  rules: Rules;
  hidesDotNames: boolean;
  needsConsent: ErrorInfo | null;
}

export interface PlanRequest extends Pick<TaskContext, 'signal' | 'stallTimeoutMs'> {
  setup: SyncSetup;
  options: RunOptions;
  /** A real run makes and marks its roots here, once they are known to be the right ones. */
  prepare?(roots: Both<ScannedRoot>): Promise<void>;
}

/** Scans both sides at once and plans. It writes nothing itself. */
export async function preparePlan(request: PlanRequest, services: Services): Promise<PreparedPlan> {
  const { setup, options, signal } = request;
  const lookedAt = Date.now();
  await refuseOverlap(setup, services);
  const opened = await onBothSides(signal, async (side, looking) => {
    const location = await openLocation(setup[side], services, request);
    return { location, entry: (await location.stat('', looking)) ?? undefined };
  });
  const locations = both((side) => opened[side].location);
  // What a server never lists would look deleted.
  const hidesDotNames = SIDES.some((side) => locations[side].capabilities.hidesDotNames);
  const exclude = hidesDotNames ? [...setup.exclude, '.*'] : setup.exclude;
  const filter = await filterOf({ ...setup, exclude }, services.home);
  const roots = await onBothSides(signal, (side, looking) =>
    scanRoot(opened[side], filter, services, looking),
  );

  const bond = options.reset ? undefined : findFolderPair(services.store.sql, setup);
  const agreed = bond ? readBaseline(services.store.sql, bond) : EMPTY_BASELINE;
  for (const side of SIDES) {
    const error = wrongRoot(side, setup, roots[side], bond?.roots[side] ?? null, agreed);
    if (error) throw SluiceError.from(error);
  }
  await request.prepare?.(roots);

  const traitsOf = (side: Side) => sideTraits(side, setup, roots[side], agreed, signal);
  const rules: Rules = {
    mode: setup.mode,
    byContent: setup.compare === 'content',
    filter,
    filterChanged: filter.signature !== bond?.filter,
    sides: { left: await traitsOf('left'), right: await traitsOf('right') },
    lookedAt,
    choices: new Map(options.choices),
  };
  const scans = both((side) => roots[side].scan);
  const entries = both((side) => roots[side].entry);
  const plan = await runSteps(planSync(entries, scans, agreed, rules), signal);
  for (const side of SIDES) scans[side].clear();
  await compareContents(plan.steps, locations, services.workers, signal);
  return {
    locations,
    plan,
    rules,
    hidesDotNames,
    needsConsent: await runSteps(needsConfirmation(plan, setup, roots, agreed), signal),
  };
}

/** Whether a run would change something. What keeps it from running is for that run to report. */
export async function hasWork(
  setup: SyncSetup,
  services: Services,
  signal: AbortSignal,
): Promise<boolean> {
  const { stallTimeoutMs } = services.store.settings.current;
  try {
    const { plan } = await preparePlan({ setup, options: {}, signal, stallTimeoutMs }, services);
    return plan.steps.some((step) => isChange(step) && step.action !== 'problem');
  } catch (error) {
    signal.throwIfAborted();
    return (
      toErrorInfo(error).message !== findFolderPair(services.store.sql, setup)?.last?.error?.message
    );
  }
}

/** At once. If one fails, the other is stopped. */
function onBothSides<Result>(
  signal: AbortSignal,
  work: (side: Side, signal: AbortSignal) => Promise<Result>,
): Promise<Both<Result>> {
  return withChildSignal(signal, async (child) => {
    const [left, right] = await Promise.all([work('left', child), work('right', child)]);
    return { left, right };
  });
}

async function scanRoot(
  { location, entry }: Pick<ScannedRoot, 'location' | 'entry'>,
  filter: Filter,
  { workers }: Services,
  signal: AbortSignal,
): Promise<ScannedRoot> {
  if (entry?.kind !== 'folder')
    return { location, entry, marker: null, top: EMPTY_FOLDER, scan: new Map() };
  const scan = await scanSide(location, filter, workers, signal);
  const top = scan.get('') ?? EMPTY_FOLDER;
  if ('code' in top) throw SluiceError.from(top);
  const isMarked =
    location.capabilities.hidesDotNames === true ||
    top.rest.some(({ name }) => name === OWN_FOLDER);
  return {
    location,
    entry,
    marker: isMarked ? await readMarker(location, signal) : null,
    top,
    scan,
  };
}

async function sideTraits(
  side: Side,
  setup: SyncSetup,
  { location, marker, top, scan }: ScannedRoot,
  agreed: Baseline,
  signal: AbortSignal,
): Promise<SideTraits> {
  const { setsTimes, timePrecisionMs } = location.capabilities;
  const isLocal = location.localRoot !== undefined;
  const known = marker === null ? top.rest : [{ name: OWN_FOLDER }, ...top.rest];
  const folds = writtenSides(setup).includes(side) && (await foldsCase(location, known, signal));
  return {
    setsTimes,
    timePrecisionMs,
    isLocal,
    foldsCase: folds,
    // Elsewhere than on a Mac, a disk that folds case is all but surely FAT, exFAT or NTFS.
    windowsNames: isLocal && folds && process.platform !== 'darwin',
    // In a two-way pair, one file that is an hour later is more safely taken for an edit.
    shiftMs: commonShift(side, scan, agreed, setup.mode === 'two-way' ? 2 : 1),
  };
}
