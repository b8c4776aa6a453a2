import type { RunOptions } from '../../../../shared/api/sync.ts';
import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { both, otherSide, SIDES, type Both, type SyncSetup } from '../../../../shared/sync.ts';
import { eachInSteps, runSteps } from '../../../base/async/time-slice.ts';
import type { Location } from '../../backends/location.ts';
import { lastName, parentPath } from '../../backends/paths.ts';
import type { Services } from '../../core/services.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import { locateFolderPair } from './identity.ts';
import { copyBackChoices } from './plan/choices.ts';
import { keyMaker } from './plan/names.ts';
import { planSync } from './plan/plan-sync.ts';
import { isChange, type Baseline, type Plan, type Rules } from './plan/steps.ts';
import { onBothSides, refuseOverlap } from './roots.ts';
import { proveDeletions } from './safety/deletion-proof.ts';
import { problem } from './safety/file-error.ts';
import { isEmpty, wrongRoot } from './safety/known-roots.ts';
import { needsConfirmation, type SideCounts } from './safety/mass-delete.ts';
import { checkMounts } from './safety/mounts.ts';
import { isRolledBack, readRunCounter } from './safety/run-counter.ts';
import { compareContents } from './scan/compare-contents.ts';
import { scanRoots, type ScannedRoot, type ScannedRoots } from './scan/scan-roots.ts';
import { scopeOf } from './scan/scope.ts';
import { sideTraits } from './scan/side-traits.ts';
import { countFiles, EMPTY_BASELINE, readBaseline } from './store/baseline.ts';
import { findFolderPair, type FolderPair, type KnownMount } from './store/folder-pairs.ts';

export interface PreparedPlan extends Omit<ScannedRoots, 'filter'> {
  locations: Both<Location>;
  plan: Plan;
  rules: Rules;
  /** The run counter that each side holds. */
  counters: Both<number>;
  mounts: Both<KnownMount[]>;
  counts: Both<SideCounts>;
  needsConsent: ErrorInfo | null;
}

export interface PlanRequest extends Pick<TaskContext, 'signal' | 'stallTimeoutMs'> {
  setup: SyncSetup;
  options: RunOptions;
  /** A real run makes and marks its roots here, once they are known to be the right ones. */
  prepare?(roots: Both<ScannedRoot>): Promise<void>;
}

/** Scans both sides and plans. It writes nothing in them itself. */
export async function preparePlan(
  request: PlanRequest,
  stored: FolderPair | undefined,
  services: Services,
): Promise<PreparedPlan> {
  const { setup, options, signal } = request;
  const scannedAt = Date.now();
  await refuseOverlap(setup, services);
  const scope = options.changedPaths && scopeOf(options.changedPaths);
  const scanned = await scanRoots(setup, scope, services, request);
  const { roots, filter, guard, hidesDotNames } = scanned;
  const locations = both((side) => roots[side].location);

  const pair = options.reset ? undefined : stored;
  const facts = both((side) => pair?.roots[side] ?? null);
  const known = pair ? readBaseline(services.store.sql, pair) : EMPTY_BASELINE;
  for (const side of SIDES) {
    const error = wrongRoot(side, roots[side], facts[side], known);
    if (error) throw SluiceError.from(error);
  }
  const counters = await onBothSides(signal, async (side) =>
    stored && roots[side].marker ? readRunCounter(locations[side], stored.tag, signal) : 0,
  );
  const rolledBack = both((side) => isRolledBack(counters[side], facts[side]));
  // What a restored side lacks has not been deleted, and what it has is no edit.
  const baseline = rolledBack.left || rolledBack.right ? EMPTY_BASELINE : known;
  const filterChanged = filter.signature !== pair?.filter;
  if (scope && (baseline === EMPTY_BASELINE || filterChanged))
    return preparePlan(
      { ...request, options: { ...options, changedPaths: undefined } },
      stored,
      services,
    );
  await request.prepare?.(roots);

  const sides = await onBothSides(signal, (side) =>
    sideTraits(side, setup, { ...roots[side], rolledBack: rolledBack[side] }, baseline, signal),
  );
  const { mounts, unavailable } = mountsOf(scanned, pair, known, sides);
  const rules: Rules = {
    ...{ mode: setup.mode, filter, filterChanged, scope, sides, scannedAt, unavailable },
    byContent: setup.compare === 'content',
    choices: new Map(options.choices),
  };
  const scans = both((side) => roots[side].scan);
  const planBy = async (given: Rules, isLast = true): Promise<Plan> => {
    const entries = both((side) => roots[side].entry);
    const plan = await runSteps(planSync(entries, scans, baseline, given), signal);
    await proveDeletions(plan.steps, roots, guard, signal);
    if (isLast) for (const side of SIDES) scans[side].clear();
    await compareContents(plan.steps, locations, services.workers, signal);
    return plan;
  };
  if (options.copyBack) {
    const { steps } = await planBy(rules, false);
    rules.choices = new Map([...copyBackChoices(steps), ...rules.choices]);
  }
  const plan = await planBy(rules);

  const counts = both((side): SideCounts => ({
    ...{ files: plan.fileCounts[side], deletions: 0, recent: facts[side]?.deletions },
    isEmpty: isEmpty(roots[side].top),
  }));
  const count = eachInSteps(
    plan.steps,
    ({ action, side }) => action === 'delete' && counts[side].deletions++,
  );
  await runSteps(count, signal);
  // An incremental run has counted only some of the files.
  for (const side of scope && pair ? SIDES.filter((each) => counts[each].deletions > 0) : [])
    counts[side].files = Math.max(
      counts[side].files,
      countFiles(services.store.sql, pair as FolderPair),
    );
  // A user who has chosen what to do about an emptied side has seen it.
  const hadFiles = rules.choices.size === 0 && (baseline.keys.size > 1 || !!baseline.get('')?.left);
  const needsConsent = needsConfirmation(setup, counts, { hadFiles, now: scannedAt });
  return {
    roots,
    guard,
    hidesDotNames,
    locations,
    plan,
    rules,
    counters,
    mounts,
    counts,
    needsConsent,
  };
}

/** The mounts to remember, and the folders to skip because their disk is not there. */
function mountsOf(
  { roots, filter }: ScannedRoots,
  pair: FolderPair | undefined,
  baseline: Baseline,
  sides: Rules['sides'],
) {
  const keyOf = keyMaker(sides);
  const unavailable = new Map<string, NonNullable<ReturnType<Rules['unavailable']['get']>>>();
  const mounts = both((side) => {
    const { scan, location } = roots[side];
    // A mount point that the user has removed from both sides protects nothing any more.
    const matters = ({ path }: KnownMount): boolean =>
      scan.has(path) ||
      roots[otherSide(side)].scan.has(path) ||
      baseline.keys.has(keyOf(path)) ||
      filter.excludes(parentPath(path), { name: lastName(path), kind: 'folder', size: 0 });
    const known = pair?.roots[side]?.mounts?.filter(matters);
    const { changed, mounts } = checkMounts({ side, scan, known, baseline, keyOf });
    for (const path of changed) {
      const message = msg('sync.root.mountChanged', { folder: location.describe(path) });
      unavailable.set(keyOf(path), { side, error: problem('root-changed', message) });
    }
    return mounts;
  });
  return { mounts, unavailable };
}

/** Plans for a caller that is not going to run the plan. */
export async function previewPlan(
  { setup, options, signal }: Pick<PlanRequest, 'setup' | 'options' | 'signal'>,
  services: Services,
): Promise<PreparedPlan> {
  const { stallTimeoutMs } = services.store.settings.current;
  const pair = await locateFolderPair(setup, services, signal);
  return preparePlan({ setup, options, signal, stallTimeoutMs }, pair, services);
}

/** Whether a run would change something, or report a failure that the last one did not. */
export async function hasWork(
  setup: SyncSetup,
  options: RunOptions,
  services: Services,
  signal: AbortSignal,
): Promise<boolean> {
  const lastError = () => findFolderPair(services.store.sql, setup)?.last?.error;
  try {
    const { plan, needsConsent } = await previewPlan({ setup, options, signal }, services);
    if (needsConsent) return lastError()?.code !== needsConsent.code;
    return plan.steps.some((step) => isChange(step) && step.action !== 'problem');
  } catch (error) {
    signal.throwIfAborted();
    return toErrorInfo(error).code !== lastError()?.code;
  }
}
