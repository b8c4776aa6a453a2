import { accountOf, type ServerAddress } from '../../../shared/server-address.ts';
import { ignore } from '../../base/async/abort.ts';
import { createSecretStore } from './secret-store.ts';
import type { Services } from '../core/services.ts';

/** `borrowed` lasts while an unfinished copy may need it. A sync pair needs it `kept`. */
export type PasswordLife = 'borrowed' | 'kept';

export interface AddressPasswords {
  get(address: ServerAddress): Promise<string | undefined>;
  set(address: ServerAddress, password: string, life: PasswordLife): Promise<void>;
  /** For the secret collector. Passwords given in this run stay until the engine closes. */
  forgetUnneeded(isClosing: boolean): Promise<void>;
}

const secretName = (account: string): string => `account/${account}`;

/** Passwords that came in an address, which itself is stored without them. For `services.shared`. */
export function createAddressPasswords(services: Services): AddressPasswords {
  const { sql } = services.store;
  const secrets = services.shared(createSecretStore);
  const givenInThisRun = new Set<string>();
  let removal: Promise<unknown> = Promise.resolve();

  async function forgetUnneeded(isClosing: boolean): Promise<void> {
    for (const account of sql.column<string>('SELECT account FROM borrowedPasswords')) {
      if (givenInThisRun.has(account) && !isClosing) continue;
      // An S3 account ends in options, which follow the path in an address.
      const [start] = account.split('?');
      const isNeeded = sql.get(
        `SELECT 1 FROM tasks WHERE state <> 'done'
         AND (instr(source, :start) = 1 OR instr(dir, :start) = 1)`,
        { start },
      );
      if (isNeeded) continue;
      // After a power cut, a copy that was done only in memory would run again.
      await sql.durable();
      await secrets.delete(secretName(account));
      sql.write('DELETE FROM borrowedPasswords WHERE account = ?', account);
    }
  }

  return {
    get: (address) => secrets.get(secretName(accountOf(address))),
    forgetUnneeded: (isClosing) => (removal = forgetUnneeded(isClosing)),
    async set(address, password, life) {
      const account = accountOf(address);
      givenInThisRun.add(account);
      await removal.catch(ignore);
      const earlier = await secrets.get(secretName(account));
      if (life === 'kept') sql.write('DELETE FROM borrowedPasswords WHERE account = ?', account);
      else if (earlier === undefined)
        sql.write('REPLACE INTO borrowedPasswords VALUES (?)', account);
      if (earlier !== password) await secrets.set(secretName(account), password);
    },
  };
}
