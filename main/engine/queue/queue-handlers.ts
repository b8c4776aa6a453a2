import type { Handlers } from '../../../shared/api/method.ts';
import type { taskMethods } from '../../../shared/api/tasks.ts';
import type { Store } from '../store/store.ts';
import type { Queue } from './queue.ts';

export function queueHandlers(queue: Queue, store: Store): Handlers<typeof taskMethods> {
  const { views, controls, intake, foregroundRun } = queue;
  return {
    'tasks.list': ({ selection, offset, limit }) => views.list(selection, offset, limit),
    'tasks.details': ({ id }) => views.details(id),
    'tasks.control': async ({ action, selection, foreground }) => ({
      changed: await controls.apply(action, selection, foreground ? { foregroundRun } : {}),
    }),
    'tasks.update': async ({ selection, changes }) => {
      await controls.update(selection, changes);
      if (changes.queue !== undefined) queue.limitsChanged();
    },
    'tasks.move': ({ selection, to }) => controls.move(selection, to),
    'groups.list': ({ ids }) => views.groups(ids),
    'groups.release': ({ id }) => intake.release(id),
    'queue.summary': () => views.summary(),
    'queue.runEverything': ({ enabled }) => queue.setRunsEverything(enabled),
    'history.list': ({ offset, limit }) => store.history.page(offset, limit),
  };
}
