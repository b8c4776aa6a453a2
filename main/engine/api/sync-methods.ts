import type { SyncHandlers } from '../../../shared/api/sync.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { SIDES, type Both, type SyncRun } from '../../../shared/sync.ts';
import { openLocation } from '../backends/open.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { addSyncTask } from '../tasks/sync/create.ts';
import { OWN_FOLDER } from '../tasks/sync/scan/packed-listing.ts';
import { SavedPairs } from '../tasks/sync/pairs/saved-pairs.ts';
import { Previews } from '../tasks/sync/previews.ts';
import { recoveryCalls } from './sync-recovery.ts';
import { acceptFolders, refuseOverlap } from '../tasks/sync/roots.ts';
import { findFolderPair } from '../tasks/sync/store/folder-pairs.ts';
import { Runs, type StoredRun } from '../tasks/sync/store/runs.ts';
import { hasWork } from '../tasks/sync/prepare-plan.ts';

export function syncCalls(services: Services, queue: Queue): SyncHandlers {
  const { sql } = services.store;
  const closing = new AbortController();
  const { signal } = closing;
  services.onClose(() =>
    closing.abort(new SluiceError('engine-closed', 'Sluice is shutting down.')),
  );
  const pairs = new SavedPairs(services, queue);
  const previews = new Previews(services, signal);
  const runs = new Runs(sql);
  const accept = async <Named extends Both<string>>(named: Named): Promise<Named> =>
    (await acceptFolders(named, services)).accepted;

  function shown({ taskId, foldsCase: _, ...run }: StoredRun): SyncRun {
    // A crash leaves a run that says it is running.
    return run.state === 'running' && !queue.runs.get(taskId) ? { ...run, state: 'stopped' } : run;
  }

  return {
    ...recoveryCalls(services, signal),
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

    'sync.preview': ({ previewId, setup, reset }) => previews.open(previewId, setup, { reset }),
    'sync.previewRows': ({ previewId, offset, limit }) => previews.rows(previewId, offset, limit),
    'sync.closePreview': ({ previewId }) => previews.close(previewId),
    'sync.hasWork': async ({ setup }) => hasWork(await accept(setup), services, signal),
    'sync.subfolders': async ({ path, ...named }) => {
      const folders = await accept(named);
      const names = new Set<string>();
      for (const side of SIDES) {
        const [listing] = await (await openLocation(folders[side], services)).list([path], signal);
        for (const { name, kind } of Array.isArray(listing) ? listing : [])
          if (kind === 'folder' && name !== OWN_FOLDER) names.add(name.normalize());
      }
      return [...names].sort();
    },

    'sync.runs': async ({ folders }) =>
      runs.list(folders && (findFolderPair(sql, await accept(folders))?.id ?? 0)).map(shown),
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
    'sync.undo': ({ runId, ...submission }) => {
      const { left, right, kind, undone } = runs.require(runId);
      if (kind === 'undo' || undone) {
        const state = undone ? 'has been undone already' : 'is an undo; sync again to reverse it';
        throw new SluiceError('unsupported', `Run ${runId} ${state}.`);
      }
      return addSyncTask({ folders: { left, right }, undoes: runId }, submission, services, queue);
    },
  };
}
