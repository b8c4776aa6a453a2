import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { Services } from '../../core/services.ts';
import { startSignIn, type SignIn } from '../oauth/sign-in.ts';
import { openInBrowser } from '../oauth/system-browser.ts';
import { secretNameOf } from './repository.ts';
import { requireLocation } from './saved-locations.ts';

export interface SignIns {
  /** Returns the page to visit. */
  start(name: string, openBrowser: boolean): Promise<string>;
  finish(name: string): Promise<void>;
  cancel(name: string): Promise<void>;
}

/** Each saved location's latest sign-in. For `services.shared`. */
export function createSignIns(services: Services): SignIns {
  const latest = new Map<number, SignIn>();
  services.onClose(() => latest.forEach((signIn) => signIn.cancel()));
  const latestOf = (name: string): SignIn | undefined =>
    latest.get(requireLocation(name, services).id);

  async function cancel(name: string): Promise<void> {
    const signIn = latestOf(name);
    signIn?.cancel();
    await signIn?.finished.catch(ignore);
  }

  return {
    cancel,
    async start(name, openBrowser) {
      const { id, login } = requireLocation(name, services);
      if (login.method !== 'oauth')
        throw new SluiceError('invalid-input', msg('oauth.notUsed', { name }));
      await cancel(name);
      const secret = (await services.shared(createSecretStore).get(secretNameOf(id))) ?? '';
      const signIn = await startSignIn({ locationId: id, login, secret }, services);
      latest.get(id)?.cancel();
      latest.set(id, signIn);
      signIn.finished.then(() => services.events.emit('locations.changed', {}), ignore);
      if (openBrowser) openInBrowser(signIn.url);
      return signIn.url;
    },
    async finish(name) {
      const signIn = latestOf(name);
      if (!signIn) throw new SluiceError('unknown-item', msg('oauth.notStarted', { name }));
      await signIn.finished;
    },
  };
}
