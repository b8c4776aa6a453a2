import type { Login, SavedLogin, Site } from '../../../shared/api/access.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Services } from '../core/services.ts';
import { createSecretStore, type SecretStore } from './secret-store.ts';

const REMEMBERED = 'login/';
const TEMPORARY = 'temporary-login/';

interface StoredLogin {
  login: Login;
  /** A temporary login lasts while a task for one of these is not done. */
  hosts?: string[] | undefined;
}

export function keyOfSite({ origin, isProxy }: Site): string {
  return `${isProxy ? 'proxy' : 'server'} ${origin}`;
}

function siteOf(name: string): Site {
  return { origin: name.slice(name.indexOf(' ') + 1), isProxy: name.includes('/proxy ') };
}

/** For `services.shared`. */
export function createSavedLogins(services: Services): SavedLogins {
  return new SavedLogins(services);
}

/** The logins that the user gave when asked, one for each site. */
export class SavedLogins {
  readonly #services: Services;
  readonly #secrets: SecretStore;

  constructor(services: Services) {
    this.#services = services;
    this.#secrets = services.shared(createSecretStore);
  }

  async get(site: Site): Promise<Login | undefined> {
    const key = keyOfSite(site);
    return ((await this.#read(TEMPORARY + key)) ?? (await this.#read(REMEMBERED + key)))?.login;
  }

  /** With `hosts`, it is forgotten once the tasks for those are done. */
  async save(site: Site, login: Login, hosts?: string[]): Promise<void> {
    const key = keyOfSite(site);
    const entry: StoredLogin = { login, hosts };
    await this.#secrets.set((hosts ? TEMPORARY : REMEMBERED) + key, JSON.stringify(entry));
    if (!hosts) await this.#secrets.delete(TEMPORARY + key);
    this.#services.events.emit('access.loginsChanged', null);
  }

  async list(): Promise<SavedLogin[]> {
    const logins = new Map<string, SavedLogin>();
    for (const name of await this.#names()) {
      const site = siteOf(name);
      const login = (await this.#read(name).catch(ignore))?.login;
      const user = login && 'user' in login ? login.user : null;
      logins.set(keyOfSite(site), { ...site, user, remembered: name.startsWith(REMEMBERED) });
    }
    return [...logins.values()].sort((a, b) => a.origin.localeCompare(b.origin));
  }

  /** Returns whether there was one. */
  async forget(site: Site): Promise<boolean> {
    const names = (await this.#names()).filter(
      (name) => keyOfSite(siteOf(name)) === keyOfSite(site),
    );
    await this.#delete(names);
    return names.length > 0;
  }

  async forgetUnneeded(): Promise<void> {
    for (const name of await this.#secrets.names(TEMPORARY)) {
      const hosts = (await this.#read(name))?.hosts ?? [];
      const needingTask = this.#services.store.sql.get(
        `SELECT 1 FROM tasks WHERE state IN ('waiting', 'running', 'paused', 'failed')
         AND host IN (SELECT value FROM json_each(?))`,
        JSON.stringify(hosts),
      );
      if (needingTask === undefined) await this.#delete([name]);
    }
  }

  async #names(): Promise<string[]> {
    return [...(await this.#secrets.names(TEMPORARY)), ...(await this.#secrets.names(REMEMBERED))];
  }

  async #read(name: string): Promise<StoredLogin | undefined> {
    const text = await this.#secrets.get(name);
    return text === undefined ? undefined : (JSON.parse(text) as StoredLogin);
  }

  async #delete(names: string[]): Promise<void> {
    await this.#secrets.deleteAll(names);
    this.#services.events.emit('access.loginsChanged', null);
  }
}
