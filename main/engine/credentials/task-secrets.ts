import { randomUUID } from 'node:crypto';
import type { Services } from '../core/services.ts';
import { TASK_SECRET_PREFIX, type Credentials } from './request-options.ts';
import { createSecretStore } from './secret-store.ts';
import { createSecretCollector } from './secret-gc.ts';

export async function readCredentials(
  name: string,
  services: Services,
): Promise<Credentials | undefined> {
  const text = await services.shared(createSecretStore).get(name);
  return text === undefined ? undefined : (JSON.parse(text) as Credentials);
}

/** The secrets of one request. However many tasks have the same, they are stored once. */
export class TaskSecrets {
  readonly #services: Services;
  readonly #namesByText = new Map<string, string>();

  constructor(services: Services) {
    this.#services = services;
  }

  /** Undefined where there is nothing to store. */
  nameFor(credentials: Credentials): string | undefined {
    const text = JSON.stringify(credentials);
    if (text === '{}') return undefined;
    const name = this.#namesByText.get(text) ?? `${TASK_SECRET_PREFIX}${randomUUID()}`;
    this.#namesByText.set(text, name);
    return name;
  }

  /** It must resolve before a task that names one of them is added. */
  async save(): Promise<void> {
    if (this.#namesByText.size === 0) return;
    this.#services.shared(createSecretCollector).spare(this.#namesByText.values());
    const secrets = Array.from(this.#namesByText, ([text, name]) => [name, text] as const);
    await this.#services.shared(createSecretStore).setAll(secrets);
  }
}
