import { SluiceError } from '../../../../shared/errors.ts';
import { SIDES, type Side } from '../../../../shared/sync.ts';
import { openLocation } from '../../backends/open.ts';
import type { Services } from '../../core/services.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import { locateFolderPair } from './identity.ts';
import { createPairLocks } from './pair-lock.ts';
import { runSync, type RunState } from './run-sync.ts';
import { withoutUsedConsent } from './safety/consent.ts';
import { asFileError } from './safety/file-error.ts';
import { Journal } from './safety/journal.ts';
import type { SyncCheckpoint, SyncContext, SyncSpec } from './spec.ts';
import { conflictsOf, dropConflict } from './store/conflicts.ts';
import { ensureFolderPair } from './store/folder-pairs.ts';
import { Runs } from './store/runs.ts';

export function createRunner(services: Services): TaskRunner<SyncSpec, SyncCheckpoint> {
  const locks = services.shared(createPairLocks);
  return {
    run: (context) =>
      locks.exclusively(context.task.spec.folders, context.signal, () =>
        runJournalled(context, services),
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

async function runJournalled(context: SyncContext, services: Services): Promise<void> {
  const { spec } = context.task;
  const { sql } = services.store;
  await locateFolderPair(spec.folders, services, context.signal);
  const pair = ensureFolderPair(sql, spec.folders);
  const journal = new Journal(sql, pair, context);
  const state = { pair, journal, context };
  context.claimPath(spec.folders.right);
  context.setProgress(0, null);
  services.events.emit('sync.changed', {});
  let failure: { error: unknown } | undefined;
  try {
    await sql.committed();
    if ('undoes' in spec)
      await (await import('./undo/undo-run.ts')).undoRun(spec.undoes, state, services);
    else await runSync(withoutUsedConsent(spec, new Runs(sql), state), state, services);
    await dropSettledConflicts(state, services);
    journal.run.reachedEnd = true;
    const error = journal.fileFailure();
    failure = error && { error };
  } catch (error) {
    failure = { error };
    throw error;
  } finally {
    journal.close(failure);
    services.events.emit('sync.changed', {});
  }
  if (!(failure?.error instanceof SluiceError)) return;
  // A watch tries failed files again by itself. The task's own waits would hold up all other files.
  const isWatched = 'options' in spec && spec.options.trigger === 'watch';
  throw isWatched ? new SluiceError(failure.error.code, failure.error.template) : failure.error;
}

/** A conflict whose second file is gone from both sides has been settled by hand, or undone. */
async function dropSettledConflicts(
  { pair, context }: RunState,
  services: Services,
): Promise<void> {
  const { sql } = services.store;
  for (const { id, copyPaths } of conflictsOf(sql, pair)) {
    const isOn = async (side: Side): Promise<boolean> => {
      const location = await openLocation(pair.addresses[side], services, context);
      return (await location.stat(copyPaths[side], context.signal).catch(asFileError)) !== null;
    };
    if (!(await isOn('left')) && !(await isOn('right'))) dropConflict(sql, id);
  }
}
