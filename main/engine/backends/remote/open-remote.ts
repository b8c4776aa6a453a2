import { createSecretStore } from '../../credentials/secret-store.ts';
import type { Services } from '../../core/services.ts';
import type { Location } from '../location.ts';
import { secretNameOf } from '../saved/repository.ts';
import { createAddressPasswords } from './address-passwords.ts';
import { PROTOCOLS } from '../registry.ts';
import type { ServerAccount, Remote } from './remote.ts';
import { RemoteLocation } from './remote-location.ts';
import type { ResolvedAddress } from './resolve-address.ts';

/** All tasks of one account share its connections. An unused `Remote` holds none. */
function createRemotes(services: Services): (account: ServerAccount) => Promise<Remote> {
  const remotes = new Map<string, Remote>();
  services.onClose(() => remotes.forEach((remote) => remote.close()));
  return async (account) => {
    const protocol = await PROTOCOLS[account.address.scheme]();
    // A changed password must be put to the test, not ride on the old one's connection.
    const key = JSON.stringify(account);
    const remote = remotes.get(key) ?? protocol.createRemote(account, services);
    remotes.set(key, remote);
    return remote;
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

export async function openRemote(
  place: ResolvedAddress,
  services: Services,
  timeoutMs = services.store.settings.current.stallTimeoutMs,
): Promise<Location> {
  const secret = (place.password ?? (await storedSecret(place, services))) || undefined;
  const remote = await services.shared(createRemotes)({ ...place.account, secret });
  return new RemoteLocation(remote, place, timeoutMs);
}
