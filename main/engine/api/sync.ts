import type { SyncHandlers } from '../../../shared/api/sync.ts';
import { SIDES } from '../../../shared/sync.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

/** Loads the sync code on first use, or as soon as saved pairs may have to run by themselves. */
export function syncHandlers(services: Services, queue: Queue): SyncHandlers {
  let loading: Promise<SyncHandlers> | undefined;
  const load = (): Promise<SyncHandlers> =>
    (loading ??= import('./sync-methods.ts').then(({ syncCalls }) => syncCalls(services, queue)));
  const lazy = <Name extends keyof SyncHandlers>(name: Name) =>
    (async (params: never) => (await load())[name](params)) as SyncHandlers[Name];
  const hasPairs = (): boolean => services.store.sql.get('SELECT 1 FROM syncPairs') !== undefined;

  // The queue reports a change when it starts, and when it begins to run everything.
  const stopListening = services.events.on('tasks.changed', () => {
    if (!queue.runsEverything) return;
    stopListening();
    if (hasPairs()) load().catch(ignore);
  });
  return {
    'sync.pairs': (params) => (hasPairs() ? lazy('sync.pairs')(params) : []),
    'sync.savePair': lazy('sync.savePair'),
    'sync.removePair': lazy('sync.removePair'),
    'sync.runPair': lazy('sync.runPair'),
    'sync.add': (params) => {
      services.workers.prestart(SIDES.length);
      return lazy('sync.add')(params);
    },
    'sync.preview': lazy('sync.preview'),
    'sync.previewUndo': lazy('sync.previewUndo'),
    'sync.previewRows': lazy('sync.previewRows'),
    'sync.closePreview': lazy('sync.closePreview'),
    'sync.hasWork': lazy('sync.hasWork'),
    'sync.watch': lazy('sync.watch'),
    'sync.unwatch': lazy('sync.unwatch'),
    'sync.subfolders': lazy('sync.subfolders'),
    'sync.runs': lazy('sync.runs'),
    'sync.runChanges': lazy('sync.runChanges'),
    'sync.undo': lazy('sync.undo'),
    'sync.conflicts': lazy('sync.conflicts'),
    'sync.resolve': lazy('sync.resolve'),
    'sync.versions': lazy('sync.versions'),
    'sync.restore': lazy('sync.restore'),
  };
}
