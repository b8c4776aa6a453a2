import { join } from 'node:path';
import type { SecretProtection } from '../../../shared/api/access.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { coalesce } from '../../base/async/concurrency.ts';
import { TtlCache } from '../../base/async/ttl-cache.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Services } from '../core/services.ts';
import { createKey, readKey, seal, unseal, type Key } from './keychain.ts';
import { readSecretFile, writeSecretFile, type SecretFile } from './secret-file.ts';

/** For `services.shared`. */
export function createSecretStore(services: Services): SecretStore {
  return new SecretStore(services);
}

/**
 * Passwords, tokens and keys, by names such as `location/12`. Changes resolve once they are safe.
 * Secrets are sealed with a key from the system's key store, where there is one.
 */
export class SecretStore {
  readonly #services: Services;
  readonly #path: string;
  readonly #files = new TtlCache<SecretFile>(Infinity);
  readonly #keys = new TtlCache<Key | undefined>(Infinity);
  readonly #save = coalesce(async () => writeSecretFile(this.#path, await this.#file()));
  #findingKey: Promise<Key | undefined> | undefined;

  constructor(services: Services) {
    this.#services = services;
    this.#path = join(services.home, 'secrets.json');
  }

  /** Undefined also where its key is gone for good. Rejects while the key store is out of reach. */
  async get(name: string): Promise<string | undefined> {
    const stored = (await this.#file()).secrets.get(name);
    if (!stored || 'plain' in stored) return stored?.plain;
    const key = await this.#key(stored.keyId).catch((error: unknown) => {
      throw new SluiceError('permission-denied', msg('secrets.keyStoreLocked'), { cause: error });
    });
    return key && unseal(key, name, stored.sealed);
  }

  async has(name: string): Promise<boolean> {
    return (await this.#file()).secrets.has(name);
  }

  async names(prefix: string): Promise<string[]> {
    return [...(await this.#file()).secrets.keys()].filter((name) => name.startsWith(prefix));
  }

  set(name: string, secret: string): Promise<void> {
    return this.setAll([[name, secret]]);
  }

  async setAll(entries: (readonly [name: string, secret: string])[]): Promise<void> {
    const file = await this.#file();
    const key = await (this.#findingKey ??= this.#sealingKey(file).finally(
      () => (this.#findingKey = undefined),
    ));
    await inSlices(entries, (slice) => {
      for (const [name, plain] of slice) file.secrets.set(name, { plain });
      if (key)
        sealAll(
          file,
          key,
          slice.map(([name]) => name),
        );
    });
    // Those from a time without a key store.
    if (key) await inSlices([...file.secrets.keys()], (names) => sealAll(file, key, names));
    await this.#save();
    if (!key) this.#services.events.emit('access.storedUnprotected', { file: this.#path });
  }

  delete(name: string): Promise<void> {
    return this.deleteAll([name]);
  }

  async deleteAll(names: string[]): Promise<void> {
    const { secrets } = await this.#file();
    if (names.filter((name) => secrets.delete(name)).length > 0) await this.#save();
  }

  /** What a secret that is stored now would get. */
  async protection(): Promise<SecretProtection> {
    const { keyId } = await this.#file();
    const by = await this.#key(keyId ?? 'none yet').then(
      () => 'key-store' as const,
      () => 'file' as const,
    );
    return { by, file: this.#path };
  }

  #file(): Promise<SecretFile> {
    return this.#files.get(this.#path, () => readSecretFile(this.#path));
  }

  #key(id: string): Promise<Key | undefined> {
    return this.#keys.get(id, () => readKey(id));
  }

  /** Undefined where no key store can be used. */
  async #sealingKey(file: SecretFile): Promise<Key | undefined> {
    try {
      const key = (file.keyId !== null && (await this.#key(file.keyId))) || (await createKey());
      file.keyId = key.id;
      return key;
    } catch {
      return undefined;
    }
  }
}

function sealAll({ secrets }: SecretFile, key: Key, names: string[]): void {
  for (const name of names) {
    const stored = secrets.get(name);
    if (stored && 'plain' in stored)
      secrets.set(name, { keyId: key.id, sealed: seal(key, name, stored.plain) });
  }
}
