import { accountOf, type ServerAddress } from '../../../../shared/server-address.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { Services } from '../../core/services.ts';

/** `borrowed` lasts while an unfinished copy may need it. A sync pair needs it `kept`. */
export type PasswordLife = 'borrowed' | 'kept';

export interface AddressPasswords {
  get(address: ServerAddress): Promise<string | undefined>;
  set(address: ServerAddress, password: string, life: PasswordLife): Promise<void>;
}

const secretName = (account: string): string => `account/${account}`;

/** Passwords that came in an address, which itself is stored without them. For `services.shared`. */
export function createAddressPasswords(services: Services): AddressPasswords {
  const { sql } = services.store;
  const secrets = services.shared(createSecretStore);

  async function forgetUnneeded(): Promise<void> {
    for (const account of sql.column<string>('SELECT account FROM borrowedPasswords')) {
      // An S3 account ends in options, which follow the path in an address.
      const [start] = account.split('?');
      const isNeeded = sql.get(
        `SELECT 1 FROM tasks WHERE kind = 'copy' AND state <> 'done'
         AND (instr(source, :start) = 1 OR instr(dir, :start) = 1)`,
        { start },
      );
      if (isNeeded) continue;
      await secrets.delete(secretName(account));
      sql.write('DELETE FROM borrowedPasswords WHERE account = ?', account);
    }
  }
  // What fails here is tried again at the next close.
  services.onClose(() => forgetUnneeded().catch(ignore));

  return {
    get: (address) => secrets.get(secretName(accountOf(address))),
    async set(address, password, life) {
      const account = accountOf(address);
      const earlier = await secrets.get(secretName(account));
      if (life === 'kept') sql.write('DELETE FROM borrowedPasswords WHERE account = ?', account);
      else if (earlier === undefined)
        sql.write('REPLACE INTO borrowedPasswords VALUES (?)', account);
      if (earlier !== password) await secrets.set(secretName(account), password);
    },
  };
}
