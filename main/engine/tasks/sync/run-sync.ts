import { SluiceError, templateOf } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import { totalsMessage } from '../../../../shared/sync-words.ts';
import { both, otherSide, SIDES, type Side } from '../../../../shared/sync.ts';
import { eachInSteps, runSteps } from '../../../base/async/time-slice.ts';
import { createFolderAt } from '../../backends/open.ts';
import type { Services } from '../../core/services.ts';
import { applyPlan } from './apply/apply-plan.ts';
import { isChange, pathOn, type Step } from './plan/steps.ts';
import { preparePlan, type PlanRequest, type PreparedPlan } from './prepare-plan.ts';
import { inspectRoot, writtenSides, type Root } from './roots.ts';
import { asFileError, problem } from './safety/file-error.ts';
import type { Journal } from './safety/journal.ts';
import { recentDeletionsAfter } from './safety/mass-delete.ts';
import { recoverRuns } from './safety/recovery.ts';
import { writeMarker } from './sluice-folder.ts';
import type { RunSpec, SyncContext } from './spec.ts';
import { forgetAll } from './store/baseline.ts';
import { saveFilter, saveRoot, type FolderPair } from './store/folder-pairs.ts';
import { openPruners } from './versions/run-retention.ts';

export interface RunState {
  pair: FolderPair;
  journal: Journal;
  context: SyncContext;
}

/** One sync of two folders, from the scan to the notice. */
export async function runSync(spec: RunSpec, state: RunState, services: Services): Promise<void> {
  const { folders: setup, options } = spec;
  const { pair, journal, context } = state;
  const { sql } = services.store;
  const { signal, stallTimeoutMs } = context;
  const markRoot = async (side: Side, root: Root): Promise<void> => {
    if (root.marker !== null) return;
    if (!root.entry) await createFolderAt(setup[side], services, signal, context);
    const marker = await writeMarker(root.location, signal);
    // An empty folder cannot show whether its disk folds case, but one with `.sluice/` can.
    const { entry } = await inspectRoot(root.location, signal);
    Object.assign(root, { marker, entry: root.entry ?? entry });
  };
  const prepare: PlanRequest['prepare'] = async (roots) => {
    for (const side of writtenSides(setup)) await markRoot(side, roots[side]);
  };
  const prepared = await preparePlan(
    { setup, options, signal, stallTimeoutMs, prepare },
    pair,
    services,
  );
  const { roots, plan, rules, counts } = prepared;
  services.log.debug(`Sync plan: ${plan.steps.length} steps, ${JSON.stringify(counts)}`);
  await recoverRuns({ sql, pair, current: journal.run }, prepared, signal);
  guardAgainstMassDelete(spec, prepared, pair, services);

  // A choice in the preview can write to a side that the mode only reads.
  const changed = new Set(writtenSides(setup));
  const postponed = new Set(options.postponed);
  const older = both(() => 0);
  const inspect = (step: Step): void => {
    if (postponed.size > 0) postpone(step, postponed);
    if (step.isOlder && step.action === 'copy') older[otherSide(step.side)]++;
    if (isChange(step) && step.action !== 'problem') changed.add(step.side);
  };
  await runSteps(eachInSteps(plan.steps, inspect), signal);
  for (const side of changed) await markRoot(side, roots[side]);
  await rememberRoots(spec, prepared, pair, services);
  journal.run.foldsCase = rules.sides.left.foldsCase || rules.sides.right.foldsCase;

  const notices: Message[] = SIDES.filter((side) => rules.sides[side].rolledBack).map((side) =>
    msg('sync.root.restored', { folder: setup[side] }),
  );
  for (const side of SIDES.filter((each) => older[each] > 0))
    notices.push(msg('sync.files.older', { folder: setup[side], count: older[side] }));
  if (prepared.hidesDotNames) notices.push(msg('sync.files.dotNames'));
  const logFailure = (error: unknown): Message[] => (
    context.log(templateOf(asFileError(error))),
    []
  );
  const { pruners, retention } = await openPruners(spec, roots, pair, services, signal);
  const unattended = options.trigger !== undefined;
  for (const pruner of pruners.values())
    notices.push(...(await pruner.prune(retention, { unattended }).catch(logFailure)));

  if (rules.filterChanged) saveFilter(sql, pair, null);
  await applyPlan(prepared, { ...state, writtenSides: [...changed] }, services);
  saveFilter(sql, pair, rules.filter.signature);

  for (const [side, pruner] of pruners) {
    notices.push(...(await pruner.warn().catch(logFailure)));
    if (journal.fullSides.has(side)) notices.push(...(await pruner.usage().catch(logFailure)));
  }
  context.notify(msg('sentences', { sentences: [totalsMessage(journal.totals), ...notices] }));
}

function postpone(step: Step, paths: ReadonlySet<string>): void {
  const path = pathOn(step, step.side);
  if (step.action !== 'copy' || !paths.has(path)) return;
  const error = problem('source-changed', msg('sync.file.keepsChanging', { path }), true);
  Object.assign(step, { action: 'problem', error });
}

function guardAgainstMassDelete(
  { options }: RunSpec,
  { needsConsent, counts, rules }: PreparedPlan,
  pair: FolderPair,
  { store: { sql } }: Services,
): void {
  const refusal = options.allowMassDelete ? null : needsConsent;
  const unconfirmed = options.trigger === 'watch' ? 'watched' : 'other';
  const outcome = refusal ? 'refused' : options.allowMassDelete ? 'confirmed' : unconfirmed;
  for (const side of SIDES) {
    const deletions = recentDeletionsAfter(counts[side], outcome, rules.scannedAt);
    if (pair.roots[side]) saveRoot(sql, pair, side, { deletions });
  }
  if (refusal) throw SluiceError.from(refusal);
}

async function rememberRoots(
  { options }: RunSpec,
  { roots, rules, counters, mounts }: PreparedPlan,
  pair: FolderPair,
  { store: { sql } }: Services,
): Promise<void> {
  const startsAfresh = options.reset === true || SIDES.some((side) => rules.sides[side].rolledBack);
  if (startsAfresh) forgetAll(sql, pair);
  for (const side of SIDES) {
    const { marker, entry } = roots[side];
    const counter = startsAfresh ? counters[side] : pair.roots[side]?.counter;
    saveRoot(sql, pair, side, {
      marker,
      id: entry?.id ?? null,
      idPrefix: entry?.idPrefix,
      counter,
      mounts: mounts[side],
      moved: undefined,
    });
  }
  // The old baseline must not come back after a power cut, to meet a counter that has been raised.
  if (startsAfresh) await sql.durable();
}
