import { SluiceError } from '../../../../shared/errors.ts';
import { SIDES, type Both, type Side } from '../../../../shared/sync.ts';
import { describeTotals } from '../../../../shared/sync-words.ts';
import { createFolderAt, openLocation } from '../../backends/open.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { createPairLocks } from './pair-lock.ts';
import { applyPlan } from './apply/apply-plan.ts';
import { Journal } from './apply/journal.ts';
import { asFileError } from './file-error.ts';
import { writeMarker, writtenSides } from './roots.ts';
import { forgetAll } from './store/baseline.ts';
import {
  ensureFolderPair,
  saveFilter,
  saveOutcome,
  saveRoot,
  type FolderPair,
} from './store/folder-pairs.ts';
import { conflictsOf, dropConflict } from './store/conflicts.ts';
import { preparePlan, type ScannedRoot } from './prepare-plan.ts';
import type { RunSpec, SyncCheckpoint, SyncContext, SyncSpec } from './spec.ts';
import { undoRun } from './undo.ts';
import { pruneVersions } from './versions.ts';

export function createRunner(services: Services): TaskRunner<SyncSpec, SyncCheckpoint> {
  const activity = services.shared(createPairLocks);
  return {
    run: (context) =>
      activity.exclusively(context.task.spec.folders, context.signal, () =>
        runRecorded(context, services),
      ),

    /** Files that were finished stay. */
    async discard({ spec }, { staged }) {
      for (const side of SIDES) {
        for (const [path, progress] of staged[side])
          await (await openLocation(spec.folders[side], services)).unstage({ path, ...progress });
      }
    },
  };
}

async function runRecorded(context: SyncContext, services: Services): Promise<void> {
  const { spec } = context.task;
  const { sql } = services.store;
  const bond = ensureFolderPair(sql, spec.folders);
  const journal = new Journal(sql, bond.id, context);
  context.claimPath(spec.folders.right);
  context.setProgress(0, null);
  services.events.emit('sync.changed', {});
  let failure: { error: unknown } | undefined;
  try {
    if ('undoes' in spec) {
      const edited = await undoRun(spec.undoes, bond, journal, context, services);
      const leftAlone = edited > 0 ? ` Left alone, since they were edited: ${edited}.` : '';
      context.notify(`Run ${spec.undoes} was undone.${leftAlone}`);
    } else {
      await sync(spec, bond, journal, context, services);
    }
    await dropSettledConflicts(spec.folders, bond, context, services);
    journal.throwIfAnyFailed();
  } catch (error) {
    failure = { error };
    throw error;
  } finally {
    const error = journal.close(failure);
    if (error ?? !failure) saveOutcome(sql, bond, { at: Date.now(), error });
    services.events.emit('sync.changed', {});
  }
}

async function sync(
  { folders: setup, options }: RunSpec,
  bond: FolderPair,
  journal: Journal,
  context: SyncContext,
  services: Services,
): Promise<void> {
  const { sql } = services.store;
  const { signal, stallTimeoutMs } = context;
  let roots!: Both<ScannedRoot>;
  const prepare = async (scanned: Both<ScannedRoot>): Promise<void> => {
    roots = scanned;
    for (const side of writtenSides(setup)) {
      const root = roots[side];
      if (!root.entry) await createFolderAt(setup[side], services, signal, context);
      root.marker ??= await writeMarker(root.location, signal);
      root.entry ??= (await root.location.stat('', signal)) ?? undefined;
    }
  };
  const surveyed = await preparePlan({ setup, options, signal, stallTimeoutMs, prepare }, services);
  if (surveyed.needsConsent && !options.allowMassDelete)
    throw SluiceError.from(surveyed.needsConsent);

  const { rules, locations } = surveyed;
  if (options.reset) forgetAll(sql, bond);
  for (const side of SIDES)
    saveRoot(sql, bond, side, { marker: roots[side].marker, id: roots[side].entry?.id ?? null });
  journal.foldsCase = rules.sides.left.foldsCase || rules.sides.right.foldsCase;
  if (rules.filterChanged) saveFilter(sql, bond, null);
  await applyPlan(surveyed, { bond, journal, context }, services);
  saveFilter(sql, bond, rules.filter.signature);
  const leftOut = ' Names that start with a dot are left out, since the server never lists them.';
  context.notify(describeTotals(journal.totals) + (surveyed.hidesDotNames ? leftOut : ''));

  const { keepVersionsDays } = setup;
  if (keepVersionsDays === null) return;
  for (const side of SIDES.filter((each) => roots[each].marker !== null)) {
    await pruneVersions(locations[side], bond.tag, keepVersionsDays, signal).catch(
      (error: unknown) => context.log(asFileError(error).message),
    );
  }
}

/** A conflict whose second file is gone from both sides has been settled by hand, or undone. */
async function dropSettledConflicts(
  folders: Both<string>,
  bond: FolderPair,
  context: SyncContext,
  services: Services,
): Promise<void> {
  const { sql } = services.store;
  for (const { id, copyPaths } of conflictsOf(sql, bond)) {
    const isOn = async (side: Side): Promise<boolean> => {
      const location = await openLocation(folders[side], services, context);
      return (await location.stat(copyPaths[side], context.signal).catch(asFileError)) !== null;
    };
    if (!(await isOn('left')) && !(await isOn('right'))) dropConflict(sql, id);
  }
}
