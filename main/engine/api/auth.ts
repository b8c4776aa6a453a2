import type { accessMethods } from '../../../shared/api/access.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import { requireAbsolute } from '../../base/fs/file-names.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { createSavedLogins } from '../credentials/saved-logins.ts';
import { createSecretStore } from '../credentials/secret-store.ts';
import { createSecretCollector } from '../credentials/secret-gc.ts';
import { normaliseSite, LoginPrompts } from './login-prompts.ts';

export function authHandlers(services: Services, queue: Queue): Handlers<typeof accessMethods> {
  const { events } = services;
  const prompts = new LoginPrompts(services, queue);
  const logins = services.shared(createSavedLogins);
  const collector = services.shared(createSecretCollector);
  events.on('tasks.ended', (tasks) => {
    const needingLogin = tasks.filter(({ error }) => error?.signIn);
    if (needingLogin.length > 0) prompts.tasksFailed(needingLogin);
  });
  events.on('tasks.changed', ({ listChanged }) => {
    if (listChanged) collector.soon();
  });
  services.onClose(() => collector.close());

  return {
    'access.signIn': async ({ login, remember, retry, ...given }) => {
      const site = normaliseSite(given);
      await prompts.signIn(site, login, { remember, retry });
      return site;
    },
    'access.prompts': () => prompts.prompts(),
    'access.dismissPrompt': (site) => prompts.dismiss(site),
    'access.logins': () => logins.list(),
    'access.forget': async (site) => ({ forgotten: await logins.forget(normaliseSite(site)) }),
    'access.protection': () => services.shared(createSecretStore).protection(),
    'access.checkCaFile': async ({ path }) => {
      const { readCaFile } = await import('../../base/net/ca-file.ts');
      await readCaFile(requireAbsolute(path));
    },
  };
}
