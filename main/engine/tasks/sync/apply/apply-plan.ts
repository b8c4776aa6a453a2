import { both, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Services } from '../../../core/services.ts';
import { keyMaker } from '../plan/names.ts';
import { changeOf } from '../plan/rows.ts';
import { isChange, type Step } from '../plan/steps.ts';
import type { PreparedPlan } from '../prepare-plan.ts';
import { DurableBaseline } from '../safety/durable-baseline.ts';
import { asFileError } from '../safety/file-error.ts';
import type { Journal } from '../safety/journal.ts';
import { newBatch } from '../sluice-folder.ts';
import type { SyncContext } from '../spec.ts';
import { addConflict } from '../store/conflicts.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import type { Change } from '../store/runs.ts';
import { Batches, takeBatches } from './batches.ts';
import { Copier } from './copier.ts';
import { FolderChanges } from './folder-changes.ts';
import { keepBothEdits } from './keep-both.ts';
import { splitLeafFolders } from './leaf-folders.ts';
import {
  deleteFile,
  makeFolder,
  moveFile,
  removeFolder,
  stampFile,
  type Operation,
} from './operations.ts';
import type { RunParts } from './run-parts.ts';
import { SideWriter } from './side-writer.ts';

/** Calls to the disk's worker travel together. */
const LOCAL_CALLS_AT_ONCE = 32;

export interface RunTarget {
  pair: FolderPair;
  journal: Journal;
  context: SyncContext;
  writtenSides: readonly Side[];
}

/** Carries out a plan, in an order that frees each name before it is needed. It uses the plan up. */
export async function applyPlan(
  prepared: PreparedPlan,
  { pair, journal, context, writtenSides }: RunTarget,
  { store: { sql }, workers }: Services,
): Promise<void> {
  const { locations, rules, guard } = prepared;
  const { signal } = context;
  const batch = newBatch(pair.tag);
  const writers = both((side) => new SideWriter(locations[side], pair.tag, batch, signal));
  const baseline = new DurableBaseline({ sql, pair, rules, locations, guard, writtenSides });
  const batches = new Batches({ locations, guard, journal, signal, baseline });
  const folders = new FolderChanges(prepared, writers, signal);
  const parts = { writers, folders, batches, guard, journal, baseline, context };
  const atOnce = Math.min(
    ...Object.values(locations).map(({ localRoot, capabilities }) =>
      localRoot === undefined ? capabilities.parallelFiles : LOCAL_CALLS_AT_ONCE,
    ),
  );

  const steps = await doBookkeeping(prepared, parts);
  const copies = steps.get('copy') ?? [];
  const copier = new Copier(parts, workers);
  const keepBoth = keepBothEdits({
    keyOf: keyMaker(rules.sides),
    record: (conflict) => addConflict(sql, pair, conflict),
    addCopy: (step) => void copies.push(step),
  });
  await performAll(steps.get('delete'), deleteFile, atOnce, parts);
  await performAll(steps.get('conflict'), keepBoth, 1, parts);
  const { first, leaves } = await runSteps(splitLeafFolders(steps, copier.canMakeFolder), signal);
  await performAll(first, makeFolder, atOnce, parts);
  await performAll(steps.get('move'), moveFile, atOnce, parts);
  await performAll(steps.get('remove-folder'), removeFolder, 1, parts);
  await performAll(steps.get('stamp'), stampFile, atOnce, parts);
  await copier.copyAll(copies, leaves);
  await folders.stampAll(batches, atOnce);
  await batches.saveRecords();
}

/** Takes the steps that touch no file, and returns the others by their action. */
async function doBookkeeping({ plan, rules }: PreparedPlan, parts: RunParts) {
  const { baseline, batches, journal, context } = parts;
  const byAction = new Map<Step['action'], Step[]>();
  function sort(step: Step): void {
    const { action, side, reason, error } = step;
    if (action === 'agree') baseline.record(step, step as Both<Entry>);
    else if (action === 'forget') baseline.forget(step);
    else if (error && action === 'problem') journal.fail(changeOf(step), error);
    else if (isChange(step) && !byAction.get(action)?.push(step)) byAction.set(action, [step]);
    // A crash can leave the name empty on this side, which must not pass for a deletion. Where the
    // other side's file has plainly changed, its edit beats that.
    const replaces = action === 'conflict' || (action === 'copy' && step[side] !== undefined);
    if (replaces && rules.mode === 'two-way' && reason !== 'changed') baseline.forget(step);
  }
  await runSteps(eachInSteps(plan.goneFolders, (key) => baseline.forgetFolder(key)));
  await runSteps(eachInSteps(plan.newFolders, (key) => baseline.recordFolder(key)));
  for (const { batch, next } of takeBatches(plan.steps)) {
    await runSteps(eachInSteps(batch, sort), context.signal);
    await batches.saveRecords(next?.folder.key);
  }
  return byAction;
}

async function performAll(
  steps: Step[] | undefined,
  operation: Operation,
  atOnce: number,
  parts: RunParts,
): Promise<void> {
  const { writers, folders, batches, journal, context } = parts;
  const fail = (change: Change, error: unknown): void => {
    context.signal.throwIfAborted();
    journal.fail(change, asFileError(error));
  };
  for (const { batch, next } of takeBatches(steps ?? [])) {
    const found = new Map<Step, Change>();
    await forEachLimited(batch, atOnce, async (step) => {
      folders.touch(step.folder, step.side);
      try {
        found.set(step, await operation.intent(step, parts));
      } catch (error) {
        fail(changeOf(step), error);
      }
    });
    // In the plan's order, which has parents before their children.
    const intents = new Map(
      batch.filter((step) => found.has(step)).map((step) => [step, found.get(step) as Change]),
    );
    for (const writer of Object.values(writers)) writer.recheckFolders();
    await batches.run({
      intents: [...intents.values()],
      folderTimes: folders.takeTimes(),
      nextFolder: next?.folder.key,
      work: () =>
        forEachLimited(intents, atOnce, async ([step, intent]) => {
          context.signal.throwIfAborted();
          try {
            await parts.guard.checkMounts(context.signal);
            journal.complete(intent, await operation.perform(step, intent, parts));
          } catch (error) {
            fail(intent, error);
          }
        }),
    });
  }
}
