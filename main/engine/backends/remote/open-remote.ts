import { SCHEMES } from '../../../../shared/backends/index.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import type { Services } from '../../core/services.ts';
import { secretNameOf } from '../saved/repository.ts';
import { createAddressPasswords } from '../../credentials/address-passwords.ts';
import { PROTOCOLS } from '../registry.ts';
import type { ServerAccount } from './remote.ts';
import { RemoteLocation, type SharedRemote } from './remote-location.ts';
import type { ResolvedAddress } from './resolve-address.ts';
import { LoginGate } from './login-gate.ts';
import { NameCheck } from './name-check.ts';

/** All tasks of one account share its connections. An unused `Remote` holds none. */
function createRemotes(services: Services): (account: ServerAccount) => Promise<SharedRemote> {
  const remotes = new Map<string, SharedRemote>();
  services.onClose(() => remotes.forEach(({ remote }) => remote.close()));
  return async (account) => {
    const protocol = await PROTOCOLS[SCHEMES[account.address.scheme].backendId]();
    // A changed password must be tested, not reuse the old one's connection.
    const key = JSON.stringify(account);
    let shared = remotes.get(key);
    if (!shared) {
      const remote = protocol.createRemote(account, services);
      const hasPassword = account.login.method === 'password' && account.secret !== undefined;
      shared = {
        remote,
        names: new NameCheck(remote),
        gate: hasPassword ? new LoginGate() : undefined,
      };
      remotes.set(key, shared);
    }
    return shared;
  };
}

async function storedSecret(
  { account }: ResolvedAddress,
  services: Services,
): Promise<string | undefined> {
  if (account.locationId !== undefined)
    return services.shared(createSecretStore).get(secretNameOf(account.locationId));
  return account.address.user
    ? services.shared(createAddressPasswords).get(account.address)
    : undefined;
}

export async function sharedRemoteOf(
  resolved: ResolvedAddress,
  services: Services,
): Promise<SharedRemote> {
  const secret = (resolved.password ?? (await storedSecret(resolved, services))) || undefined;
  return services.shared(createRemotes)({ ...resolved.account, secret });
}

export async function openRemote(
  resolved: ResolvedAddress,
  services: Services,
  timeoutMs = services.store.settings.current.stallTimeoutMs,
): Promise<RemoteLocation> {
  return new RemoteLocation(await sharedRemoteOf(resolved, services), resolved, timeoutMs);
}
