import type { Handlers } from '../../../shared/api/method.ts';
import type { taskMethods } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { runSteps } from '../../base/async/time-slice.ts';
import type { TaskRows } from '../queue/views/task-rows.ts';
import type { Services } from '../core/services.ts';
import type { Queue } from '../queue/queue.ts';
import { Removals } from '../queue/removals.ts';

export function taskHandlers(services: Services, queue: Queue): Handlers<typeof taskMethods> {
  const { store, workers } = services;
  const { views, controls, enqueuer, foregroundRun } = queue;
  const removals = new Removals(store, queue);
  const closing = new AbortController();
  services.onClose(() => {
    closing.abort(new SluiceError('engine-closed', msg('engine.closing')));
    return removals.finishAll();
  });
  let loadingRows: Promise<TaskRows> | undefined;
  const rows = (): Promise<TaskRows> =>
    (loadingRows ??= import('../queue/views/task-rows.ts').then(
      ({ TaskRows }) => new TaskRows(services, views),
    ));
  const history = () => import('../queue/views/history-search.ts');

  return {
    'tasks.list': ({ selection, offset, limit }) => views.list(selection, offset, limit),
    'tasks.count': ({ selection }) => views.counts(selection),
    'tasks.details': ({ id }) => views.details(id),
    'tasks.control': async ({ action, selection, foreground }) => ({
      changed: await controls.apply(action, selection, foreground ? { foregroundRun } : {}),
    }),
    'tasks.start': async ({ ids, foreground }) => ({
      changed: await controls.startNow(ids, foreground ? { foregroundRun } : {}),
    }),
    'tasks.update': async ({ selection, changes }) => {
      await controls.update(selection, changes);
      if (changes.queue !== undefined) queue.limitsChanged();
    },
    'tasks.move': ({ selection, to }) => controls.move(selection, to),
    'tasks.checksum': async ({ id, algorithm }) => {
      const { state, path, name } = views.details(id).task;
      if (state !== 'done' || path === null) {
        throw new SluiceError('invalid-input', msg('task.noChecksumYet', { name }));
      }
      return { algorithm, hex: await workers.run('hashFile', { path, algorithm }, closing.signal) };
    },
    'removals.begin': ({ selection }) => removals.begin(selection),
    'removals.undo': ({ id }) => removals.undo(id),
    'removals.finish': ({ id }) => removals.finish(id),
    'rows.list': async ({ listing, offset, limit }) => (await rows()).list(listing, offset, limit),
    'rows.categories': async () => (await rows()).categories(),
    'rows.glance': async ({ listing }) => (await rows()).glance(listing),
    'rows.indexOf': async ({ listing, id }) => (await rows()).indexOf(listing, id),
    'rows.ids': async ({ listing, first, last }) => (await rows()).ids(listing, first, last),
    'groups.list': ({ ids, newest }) =>
      views.groups(ids ?? (newest === undefined ? undefined : store.groups.newestIds(newest))),
    'groups.release': ({ id }) => enqueuer.release(id),
    'queue.summary': () => views.summary(),
    'queue.runEverything': ({ enabled }) => queue.setRunsEverything(enabled),
    'history.list': async (query) =>
      runSteps((await history()).searchHistory(store.history, query)),
    'history.get': ({ id }) => store.history.get(id) ?? null,
    'history.clear': async () => {
      await runSteps((await history()).clearHistory(store.history));
      await store.sql.durable();
    },
  };
}
