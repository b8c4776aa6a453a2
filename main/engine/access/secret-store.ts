import { open, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { coalesce } from '../concurrency/batches.ts';
import { errnoOf, toDiskError } from '../disk/disk-errors.ts';
import type { Services } from '../services.ts';

/** Passwords, tokens and keys, by names such as `location/12`. Changes resolve once they are safe. */
export interface SecretStore {
  get(name: string): Promise<string | undefined>;
  set(name: string, secret: string): Promise<void>;
  delete(name: string): Promise<void>;
}

/** For `services.shared`. */
export function createSecretStore({ home }: Services): SecretStore {
  const path = join(home, 'secrets.json');
  let loading: Promise<Map<string, string>> | undefined;
  const secrets = (): Promise<Map<string, string>> =>
    (loading ??= readFile(path, 'utf8').then(
      (text) => new Map(JSON.parse(text) as [string, string][]),
      (error: unknown) => {
        if (errnoOf(error) === 'ENOENT') return new Map<string, string>();
        throw toDiskError(error, 'read', path);
      },
    ));
  const save = coalesce(async () => {
    const file = await open(`${path}.new`, 'w', 0o600);
    await file
      .writeFile(JSON.stringify([...(await secrets())]))
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(`${path}.new`, path);
  });
  return {
    get: async (name) => (await secrets()).get(name),
    async set(name, secret) {
      (await secrets()).set(name, secret);
      await save();
    },
    async delete(name) {
      if ((await secrets()).delete(name)) await save();
    },
  };
}
