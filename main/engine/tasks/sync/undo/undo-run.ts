import { msg, type Message } from '../../../../../shared/messages/message.ts';
import { both, SIDES } from '../../../../../shared/sync.ts';
import { runSteps } from '../../../../base/async/time-slice.ts';
import type { Stamp } from '../../../backends/location.ts';
import { lastName, parentPath } from '../../../backends/paths.ts';
import type { Services } from '../../../core/services.ts';
import { Batches, CHANGES_PER_BATCH } from '../apply/batches.ts';
import { SideWriter } from '../apply/side-writer.ts';
import { keyMaker } from '../plan/names.ts';
import type { RunState } from '../run-sync.ts';
import { asFileError } from '../safety/file-error.ts';
import { recoverRuns } from '../safety/recovery.ts';
import { BaselineEdits } from '../store/baseline.ts';
import { madeOf, Runs, type Change, type StoredRun } from '../store/runs.ts';
import { folderStamps, stampFolders } from './folder-stamps.ts';
import type { UndoStep } from './plan-undo.ts';
import {
  changesToUndo,
  openUndoSides,
  planUndo,
  requireDisksOf,
  type UndoPlan,
} from './prepare-undo.ts';

/** Takes back what a run did. It is a run itself, with the same journal. */
export async function undoRun(runId: number, state: RunState, services: Services): Promise<void> {
  const { pair, journal, context } = state;
  const { sql } = services.store;
  const { signal } = context;
  const runs = new Runs(sql);
  const sides = await openUndoSides(pair, services, signal, context);
  await recoverRuns({ sql, pair, current: journal.run }, sides, signal);
  const run = runs.require(runId);
  requireDisksOf(runs, runId, sides);
  Object.assign(journal.run, {
    foldsCase: run.foldsCase,
    isRedo: run.kind === 'undo' && !run.isRedo,
  });
  const plan = await planUndo(changesToUndo(runs, runId), pair, sides, services.workers, signal);
  const { before, after } = await folderStamps(runs, pair, run, plan);

  // Forgotten first: the next sync must take none of this for the user's edits and deletions.
  const keyOf = keyMaker(both(() => run));
  const edits = new BaselineEdits(sql, pair, keyOf);
  for (const { action, path, from } of plan.steps.map(({ intent }) => intent)) {
    if (action === 'make-folder' || action === 'remove-folder') edits.forgetFolder(keyOf(path));
    else
      for (const each of [path, from ?? path])
        edits.forget(keyOf(parentPath(each)), keyOf(lastName(each)));
  }
  await runSteps(edits.store());

  const writers = both((side) => new SideWriter(sides.locations[side], pair.tag, '', signal));
  const batches = new Batches({ ...sides, journal, signal });
  for (const steps of independentBatches(plan.steps)) {
    const work = async (): Promise<void> => {
      for (const step of steps) {
        signal.throwIfAborted();
        await sides.guard.checkMounts(signal);
        const { intent } = step;
        try {
          if (intent.error) journal.fail(intent, intent.error);
          else journal.complete(intent, await perform(step, writers[intent.side], signal));
        } catch (error) {
          signal.throwIfAborted();
          journal.fail(intent, asFileError(error));
        }
      }
    };
    for (const side of SIDES) writers[side].recheckFolders();
    await batches.run({
      intents: steps.map(({ intent }) => intent),
      folderTimes: before.splice(0),
      work,
    });
  }
  await batches.run({
    intents: [],
    folderTimes: before,
    work: () => stampFolders(after, writers, signal),
  });

  if (!journal.fileFailure()) markUndone(runs, run);
  context.notify(noticeOf(runId, plan));
}

/** Recovery finds a step by its result, so a later step of the same batch must not change that. */
function* independentBatches(steps: UndoStep[]): Generator<UndoStep[]> {
  let batch: UndoStep[] = [];
  const written = new Set<string>();
  for (const step of steps) {
    const { action, side, path, from = path } = step.intent;
    if (batch.length === CHANGES_PER_BATCH || written.has(`${side} ${from}`)) {
      yield batch;
      batch = [];
      written.clear();
    }
    batch.push(step);
    if (action !== 'delete') written.add(`${side} ${path}`);
  }
  if (batch.length > 0) yield batch;
}

async function perform(
  { intent, entry }: UndoStep,
  writer: SideWriter,
  signal: AbortSignal,
): Promise<Change | undefined> {
  const { action, path, from, batch, made } = intent;
  const { location } = writer;
  if (action === 'remove-folder')
    return (await writer.removeEmptyFolder(path)) ? intent : undefined;
  if (action === 'make-folder') {
    await writer.requireFolder(parentPath(path));
    await location.makeFolder(path, signal, made?.mode);
    return intent;
  }
  if (action === 'delete') {
    await writer.moveToVersions(path, entry, batch);
    return intent;
  }
  // A folder's time has moved with the steps inside it.
  if (entry?.kind === 'folder') await writer.requireFolder(path);
  else await writer.requireUnchanged(from ?? path, entry);
  if (from === undefined) await location.stampFolder(path, made as Stamp, signal);
  else await writer.move(from, path);
  // Some servers give a moved file a new time.
  const now = await location.stat(path, signal);
  return now ? { ...intent, made: { ...madeOf(now), mode: made?.mode && now.mode } } : intent;
}

/** Undoing an undo brings back the run that it had undone, and so on down the chain. */
function markUndone(runs: Runs, first: StoredRun): void {
  let undone = true;
  for (let run: StoredRun | undefined = first; run; undone = !undone) {
    runs.save({ ...run, undone });
    run = run.undoes === undefined ? undefined : runs.find(run.undoes);
  }
}

function noticeOf(run: number, { steps, edited, onlyCopies }: UndoPlan): Message {
  const sentences = [msg(steps.length > 0 ? 'sync.undo.done' : 'sync.undo.nothing', { run })];
  if (edited > 0) sentences.push(msg('sync.undo.edited', { count: edited }));
  if (onlyCopies > 0) sentences.push(msg('sync.undo.onlyCopiesRemoved', { count: onlyCopies }));
  return msg('sentences', { sentences });
}
