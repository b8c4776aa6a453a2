import type { Login, Site } from '../../../shared/api/access.ts';
import { SluiceError, type SignInNeed } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { parseProxy } from '../../../shared/proxy-address.ts';
import type { Task } from '../../../shared/task.ts';
import { ignore } from '../../base/async/abort.ts';
import { parseLink } from '../../base/net/url.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { requireSafeLogin } from '../credentials/extract-secrets.ts';
import { createSavedLogins, keyOfSite } from '../credentials/saved-logins.ts';

/** Takes any link to the site, and a bare host as HTTPS. */
export function normaliseSite({ origin, isProxy }: Site): Site {
  const link = origin.includes('://') ? origin : `https://${origin}`;
  return { origin: (isProxy ? parseProxy(origin) : parseLink(link)).origin, isProxy };
}

/**
 * Gathers the tasks that failed for want of the same login under one prompt. Having failed, they
 * hold no slot while the user is away.
 */
export class LoginPrompts {
  readonly #services: Services;
  readonly #queue: Queue;
  readonly #prompts = new Map<string, SignInNeed>();
  readonly #dismissedAt = new Map<string, number>();
  /** The tasks that were running when the site's login changed, and so may not have tried it. */
  readonly #runningAtSignIn = new Map<string, Set<number>>();

  constructor(services: Services, queue: Queue) {
    this.#services = services;
    this.#queue = queue;
  }

  /** Leaves out those whose tasks have since been removed or retried. */
  prompts(): SignInNeed[] {
    for (const [key, need] of this.#prompts) {
      if (this.#failedFor(need, 1).length === 0) this.#prompts.delete(key);
    }
    return [...this.#prompts.values()];
  }

  tasksFailed(tasks: Task[]): void {
    const ids: number[] = [];
    for (const { id, error, createdAt } of tasks) {
      const task = this.#services.store.tasks.get(id);
      // A command asks on its own terminal.
      if (!error?.signIn || task?.state !== 'failed' || task.foregroundRun !== 0) continue;
      const key = keyOfSite(error.signIn);
      if (this.#runningAtSignIn.get(key)?.delete(id)) ids.push(id);
      else if (createdAt > (this.#dismissedAt.get(key) ?? 0)) this.#prompts.set(key, error.signIn);
    }
    // It can only fail with the database, which is reported by itself.
    if (ids.length > 0) this.#queue.controls.apply('retry', { ids }).catch(ignore);
    this.#announce();
  }

  async signIn(
    site: Site,
    login: Login,
    choices: { remember: boolean; retry: boolean },
  ): Promise<void> {
    requireSafeLogin(login);
    if (site.isProxy && !('user' in login))
      throw new SluiceError('invalid-input', msg('login.proxyNeedsPassword'));
    const hosts = choices.remember ? undefined : this.#hostsNeeding(site);
    await this.#services.shared(createSavedLogins).save(site, login, hosts);
    const key = keyOfSite(site);
    this.#runningAtSignIn.set(key, new Set(this.#queue.runs.all().map(({ task }) => task.id)));
    this.#dismissedAt.delete(key);
    this.#prompts.delete(key);
    this.#announce();
    const ids = choices.retry ? this.#failedFor(site).map(({ id }) => id) : [];
    await this.#queue.controls.apply('retry', { ids });
  }

  dismiss(site: Site): void {
    this.#dismissedAt.set(keyOfSite(site), Date.now());
    this.#prompts.delete(keyOfSite(site));
    this.#announce();
  }

  #announce(): void {
    this.#services.events.emit('access.promptsChanged', this.prompts());
  }

  #hostsNeeding(site: Site): string[] {
    const failed = this.#failedFor(site).map(({ host }) => host);
    // Tasks that have yet to start will meet the same proxy.
    const waiting = site.isProxy
      ? this.#services.store.sql.column<string>(
          `SELECT DISTINCT host FROM tasks WHERE state IN ('waiting', 'running')`,
        )
      : [];
    return [...new Set([...failed, ...waiting])];
  }

  #failedFor({ origin, isProxy }: Site, limit = -1): { id: number; host: string }[] {
    return this.#services.store.sql.all(
      `SELECT id, host FROM tasks WHERE state = 'failed'
       AND error ->> '$.signIn.origin' = ? AND error ->> '$.signIn.isProxy' = ? LIMIT ?`,
      origin,
      Number(isProxy),
      limit,
    );
  }
}
