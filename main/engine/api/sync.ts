import type { SyncHandlers } from '../../../shared/api/sync.ts';
import type { SyncViewHandlers } from '../../../shared/api/sync-views.ts';
import { SIDES } from '../../../shared/sync.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

type Handlers = SyncHandlers & SyncViewHandlers;

/** Loads the sync code on first use, or as soon as saved pairs may have to run by themselves. */
export function syncHandlers(services: Services, queue: Queue): Handlers {
  let loading: Promise<Handlers> | undefined;
  const load = (): Promise<Handlers> =>
    (loading ??= import('./sync-methods.ts').then(({ syncCalls }) => syncCalls(services, queue)));
  const lazy = <Name extends keyof Handlers>(name: Name) =>
    (async (params: never) => (await load())[name](params)) as Handlers[Name];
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
      services.workers.prestart(params.options.changedPaths ? 1 : SIDES.length);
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
    'sync.treeRows': lazy('sync.treeRows'),
    'sync.treeOverride': lazy('sync.treeOverride'),
    'sync.treeSetChoices': lazy('sync.treeSetChoices'),
    'sync.compareFiles': lazy('sync.compareFiles'),
  };
}
