import type { Handlers } from '../../../shared/api/method.ts';
import type { settingsMethods } from '../../../shared/api/settings.ts';
import { requireAbsolute } from '../../base/fs/file-names.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

export function settingsHandlers(
  { home, store, events }: Services,
  queue: Queue,
): Handlers<typeof settingsMethods> {
  return {
    'settings.get': () => store.settings.current,
    'settings.update': async (changes) => {
      if (changes.downloadDir !== undefined) requireAbsolute(changes.downloadDir);
      store.settings.update(changes);
      queue.limitsChanged();
      events.emit('settings.changed', store.settings.current);
      await store.sql.durable();
      return store.settings.current;
    },
    'engine.info': () => ({ home, notices: store.notices }),
  };
}
