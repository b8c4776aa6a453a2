import type { Handlers } from '../../../shared/api/method.ts';
import type { settingsMethods } from '../../../shared/api/settings.ts';
import type { logMethods } from '../../../shared/api/log.ts';
import { inEnglish } from '../../../shared/messages/message.ts';
import type { Settings } from '../../../shared/settings.ts';
import { expandHome, requireAbsolute } from '../../base/fs/file-names.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

function withFullPaths(changes: Partial<Settings>): Partial<Settings> {
  const { downloadDir, caFile, categories } = changes;
  if (downloadDir !== undefined) requireAbsolute(downloadDir);
  return {
    ...changes,
    ...(downloadDir && { downloadDir: expandHome(downloadDir) }),
    ...(caFile && { caFile: expandHome(caFile) }),
    // A category's folder may also be relative to the download folder.
    ...(categories && {
      categories: categories.map((each) => ({ ...each, folder: expandHome(each.folder) })),
    }),
  };
}

export function settingsHandlers(
  { home, store, events, log }: Services,
  queue: Queue,
): Handlers<typeof settingsMethods & typeof logMethods> {
  return {
    'settings.get': () => store.settings.current,
    'settings.update': async (changes) => {
      store.settings.update(withFullPaths(changes));
      queue.limitsChanged();
      events.emit('settings.changed', store.settings.current);
      await store.sql.durable();
      return store.settings.current;
    },
    'log.follow': ({ enabled }) => log.follow(enabled),
    'engine.info': () => ({
      home,
      notices: store.notices.map(inEnglish),
      noticeTemplates: store.notices,
    }),
  };
}
