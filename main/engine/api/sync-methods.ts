import type { SyncHandlers } from '../../../shared/api/sync.ts';
import type { SyncViewHandlers } from '../../../shared/api/sync-views.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { SIDES, type Both, type SyncRun } from '../../../shared/sync.ts';
import { openLocation } from '../backends/open.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { addSyncTask } from '../tasks/sync/create.ts';
import { isSystemFolder, SLUICE_FOLDER } from '../../base/fs/system-folders.ts';
import { locateFolderPair } from '../tasks/sync/identity.ts';
import { ClientWatches } from '../tasks/sync/watch/client-watches.ts';
import { SavedPairs } from '../tasks/sync/pairs/saved-pairs.ts';
import { Previews } from '../tasks/sync/previews.ts';
import { recoveryCalls } from './sync-recovery.ts';
import { viewCalls } from './sync-views.ts';
import { acceptFolders, refuseOverlap } from '../tasks/sync/roots.ts';
import { Runs, type StoredRun } from '../tasks/sync/store/runs.ts';
import { hasWork } from '../tasks/sync/prepare-plan.ts';

export function syncCalls(services: Services, queue: Queue): SyncHandlers & SyncViewHandlers {
  const { sql } = services.store;
  const closing = new AbortController();
  const { signal } = closing;
  services.onClose(() => closing.abort(new SluiceError('engine-closed', msg('engine.closing'))));
  const pairs = new SavedPairs(services, queue);
  const previews = new Previews(services, signal);
  const watches = new ClientWatches(services);
  const runs = new Runs(sql);
  const accept = async <Named extends Both<string>>(named: Named): Promise<Named> =>
    (await acceptFolders(named, services)).accepted;

  /** A crash leaves a run that says it is running. */
  function stateOf({ state, taskId }: StoredRun): SyncRun['state'] {
    return state === 'running' && !queue.runs.get(taskId) ? 'stopped' : state;
  }

  function shown(run: StoredRun): SyncRun {
    const { id, left, right, kind, startedAt, totals, error, undone, isRedo, unconfirmed } = run;
    const state = stateOf(run);
    return { id, left, right, kind, state, startedAt, totals, error, undone, isRedo, unconfirmed };
  }

  function undoable(runId: number): StoredRun {
    const run = runs.require(runId);
    if (!run.undone && stateOf(run) !== 'running') return run;
    const key = run.undone ? 'sync.undo.already' : 'sync.undo.running';
    throw new SluiceError('unsupported', msg(key, { run: runId }));
  }

  return {
    ...recoveryCalls(services, signal),
    ...viewCalls(services, previews, signal),
    'sync.pairs': () => pairs.list(),
    'sync.savePair': async ({ id, ...draft }) => {
      const setup = await accept(draft.setup);
      await refuseOverlap(setup, services);
      return pairs.save(id, { ...draft, setup });
    },
    'sync.removePair': ({ id }) => pairs.remove(id),
    'sync.runPair': ({ id, ...options }) => pairs.runNow(id, options),
    'sync.add': async ({ setup, options, ...submission }) =>
      addSyncTask({ folders: await accept(setup), options }, submission, services, queue),

    'sync.preview': ({ previewId, setup, ...options }) => previews.open(previewId, setup, options),
    'sync.previewUndo': ({ runId, previewId }) => previews.openUndo(previewId, undoable(runId)),
    'sync.previewRows': ({ previewId, offset, limit }) => previews.rows(previewId, offset, limit),
    'sync.closePreview': ({ previewId }) => previews.close(previewId),
    'sync.hasWork': async ({ setup }) => hasWork(await accept(setup), {}, services, signal),
    'sync.watch': async ({ watchId, setup }) => watches.proceed(watchId, await accept(setup)),
    'sync.unwatch': ({ watchId }) => watches.stop(watchId),
    'sync.subfolders': async ({ path, ...named }) => {
      const folders = await accept(named);
      const names = new Set<string>();
      for (const side of SIDES) {
        const [listing] = await (await openLocation(folders[side], services)).list([path], signal);
        for (const { name, kind } of Array.isArray(listing) ? listing : [])
          if (kind === 'folder' && name !== SLUICE_FOLDER && !isSystemFolder(name))
            names.add(name.normalize());
      }
      return [...names].sort();
    },

    'sync.runs': async ({ folders }) => {
      const pair = folders && (await locateFolderPair(await accept(folders), services, signal));
      return runs.list(folders && (pair?.id ?? 0)).map(shown);
    },
    'sync.runChanges': ({ runId, offset, limit }) => ({
      total: runs.countChanges(runs.require(runId).id),
      changes: runs
        .changes(runId, offset, limit)
        .map(({ action, side, path, from, reason, error }) => ({
          action,
          side,
          path,
          from,
          reason,
          error,
        })),
    }),
    'sync.undo': async ({ runId, ...submission }) => {
      const { left, right, state, taskId } = undoable(runId);
      // Its task would otherwise go on later, and do it all again.
      const selection: Selection = { ids: [taskId], states: ['waiting', 'paused'] };
      if (state !== 'done') await queue.controls.apply('cancel', selection);
      return addSyncTask({ folders: { left, right }, undoes: runId }, submission, services, queue);
    },
  };
}
