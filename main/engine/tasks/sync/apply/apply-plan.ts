import { both, otherSide, type Both } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import type { Services } from '../../../core/services.ts';
import { asFileError } from '../file-error.ts';
import { keyMaker } from '../plan/names.ts';
import { isChange, pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { BaselineEdits } from '../store/baseline.ts';
import type { FolderPair } from '../store/folder-pairs.ts';
import { addConflict } from '../store/conflicts.ts';
import { madeOf, type Done } from '../store/runs.ts';
import type { PreparedPlan } from '../prepare-plan.ts';
import type { SyncContext } from '../spec.ts';
import { Copier, type RunParts } from './copier.ts';
import { FolderChanges } from './folder-changes.ts';
import type { Journal } from './journal.ts';
import { keepBothEdits } from './keep-both.ts';
import { Recorder } from './recorder.ts';
import { newBatch, SideWriter } from './side-writer.ts';

/** Calls to the disk's worker travel together. */
const LOCAL_CALLS_AT_ONCE = 32;

/** Carries out a plan, in an order that frees each name before it is needed. It uses the plan up. */
export async function applyPlan(
  survey: PreparedPlan,
  { bond, journal, context }: { bond: FolderPair; journal: Journal; context: SyncContext },
  { store: { sql }, workers }: Services,
): Promise<void> {
  const { locations, plan, rules } = survey;
  const { signal } = context;
  const keyOf = keyMaker(rules.sides);
  const batch = newBatch(bond.tag);
  const writers = both((side) => new SideWriter(locations[side], bond.tag, batch, signal));
  const recorder = new Recorder(survey, new BaselineEdits(sql, bond, keyOf), journal);
  const folders = new FolderChanges(survey, writers, signal);
  const parts = { writers, folders, recorder, context };
  const atOnce = Math.min(
    ...Object.values(locations).map(({ localRoot, capabilities }) =>
      localRoot === undefined ? capabilities.parallelFiles : LOCAL_CALLS_AT_ONCE,
    ),
  );
  const actions = await doBookkeeping(survey, parts);
  const copies = actions.get('copy') ?? [];

  const phase = (
    action: Step['action'],
    limit: number,
    work: (step: Step, parts: RunParts) => Promise<void>,
  ) =>
    recorder.inGroups(actions.get(action) ?? [], (group) =>
      forEachLimited(group, limit, async (step) => {
        signal.throwIfAborted();
        folders.touch(step.place, step.side);
        await work(step, parts).catch((error: unknown) => {
          signal.throwIfAborted();
          recorder.note(step, { error: asFileError(error) });
        });
      }),
    );

  async function setAside(step: Step): Promise<void> {
    const kept = await keepBothEdits(step, writers, keyOf, signal);
    recorder.note(step, kept.done);
    addConflict(sql, bond, kept.conflict);
    copies.push(...kept.copies);
  }

  try {
    if (actions.size > 0) await sql.durable();
    await phase('delete', atOnce, deleteFile);
    await phase('conflict', 1, setAside);
    await phase('make-folder', atOnce, makeFolder);
    await phase('move', atOnce, moveFile);
    await phase('remove-folder', 1, removeFolder);
    await phase('stamp', atOnce, stampFile);
    await new Copier(parts, workers).copyAll(copies);
    await folders.stampAll(plan.misstamped, atOnce);
  } finally {
    await recorder.store();
  }
}

/** Takes the steps that touch no file, and returns the others by their action. */
async function doBookkeeping({ plan, rules }: PreparedPlan, { recorder, context }: RunParts) {
  const actions = new Map<Step['action'], Step[]>();
  const { agreed } = recorder;
  function sort(step: Step): void {
    const { action, side, reason } = step;
    if (action === 'agree') recorder.agree(step, step as Both<Entry>);
    else if (action === 'forget') recorder.forget(step);
    else if (action === 'problem') recorder.note(step);
    else if (isChange(step) && !actions.get(action)?.push(step)) actions.set(action, [step]);
    // A crash can leave the name empty on this side, which must not pass for a deletion. Where the
    // other side's file has plainly changed, its edit beats that.
    const replaces = action === 'conflict' || (action === 'copy' && step[side] !== undefined);
    if (replaces && rules.mode === 'two-way' && reason !== 'changed') recorder.forget(step);
  }
  await runSteps(eachInSteps(plan.goneFolders, (key) => agreed.forgetFolder(key)));
  await runSteps(eachInSteps(plan.newFolders, (key) => void agreed.agreeFolder(key)));
  await recorder.inGroups(plan.steps, (group) =>
    runSteps(eachInSteps(group, sort), context.signal),
  );
  return actions;
}

async function deleteFile(step: Step, { writers, recorder }: RunParts): Promise<void> {
  const { side } = step;
  await writers[side].retire(pathOn(step, side), step[side]);
  recorder.forget(step);
  recorder.note(step, { batch: writers[side].batch });
}

async function makeFolder(step: Step, { folders, recorder }: RunParts): Promise<void> {
  const inner = step.inner as FolderNode;
  await folders.make(inner, step.side);
  recorder.agreed.agreeFolder(inner.key);
  recorder.note(step);
}

async function removeFolder(step: Step, { folders, recorder }: RunParts): Promise<void> {
  const inner = step.inner as FolderNode;
  if (!(await folders.remove(inner, step.side))) return;
  recorder.agreed.forgetFolder(inner.key);
  const { mtimeMs, mode } = step[step.side] as Entry;
  recorder.note(step, { stamp: { mtimeMs, mode } });
}

async function moveFile(step: Step, parts: RunParts): Promise<void> {
  const { side } = step;
  const origin = step.origin as Step;
  const writer = parts.writers[side];
  await writer.requireUnchanged(pathOn(origin, side), origin[side]);
  await writer.move(pathOn(origin, side), pathOn(step, side));
  parts.recorder.forget(origin);
  parts.folders.touch(origin.place, side);
  await recordInPlace(step, parts);
}

async function stampFile(step: Step, parts: RunParts): Promise<void> {
  const { side } = step;
  const [source, target] = [step[otherSide(side)], step[side]] as [Entry, Entry];
  const writer = parts.writers[side];
  await writer.requireUnchanged(pathOn(step, side), target);
  const stamp = { mtimeMs: source.mtimeMs, mode: source.mode && source.mode & 0o777 };
  await writer.location.stampFolder(pathOn(step, side), stamp, parts.context.signal);
  await recordInPlace(step, parts, { mtimeMs: target.mtimeMs, mode: target.mode });
}

/** Records a file that was changed without being copied. */
async function recordInPlace(
  step: Step,
  { writers, recorder }: RunParts,
  stamp?: Done['stamp'],
): Promise<void> {
  const { side } = step;
  const { location } = writers[side];
  const source = step[otherSide(side)] as Entry;
  // The change is made, so a pause must not keep it out of the history.
  const now = await location.stat(pathOn(step, side), new AbortController().signal);
  if (!now) throw targetChanged(location.describe(pathOn(step, side)));
  recorder.note(step, { made: madeOf(now), stamp });
  if (now.size === source.size)
    recorder.agree(
      step,
      both((each) => (each === side ? now : source)),
    );
}
