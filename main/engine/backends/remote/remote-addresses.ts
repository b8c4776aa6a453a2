import { SluiceError } from '../../../../shared/errors.ts';
import { accountOf, rawBytesAsLatin1 } from '../../../../shared/server-address.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { backendOf } from '../../../../shared/backends/index.ts';
import type { Services } from '../../core/services.ts';
import type { Address, Location } from '../location.ts';
import { createAddressPasswords, type PasswordLife } from '../../credentials/address-passwords.ts';
import { openRemote, sharedRemoteOf } from './open-remote.ts';
import { fileInTheWay } from './remote-errors.ts';
import { resolveAddress, serverPath, type ResolvedAddress } from './resolve-address.ts';
import { resolveTypedAddress } from './typed-address.ts';

// The remote half of open.ts, which loads it on first use.

export async function accept(
  typed: string,
  services: Services,
  life: PasswordLife,
): Promise<Address> {
  const resolved = await resolveTypedAddress(typed, services);
  const { address } = resolved.account;
  if (resolved.password !== undefined) {
    if (!address.user) throw new SluiceError('invalid-input', msg('address.passwordWithoutUser'));
    await services.shared(createAddressPasswords).set(address, resolved.password, life);
  }
  const text = resolved.format(resolved.names);
  const topName = resolved.account.locationId === undefined ? address.host : text;
  const last = resolved.names.at(-1);
  const isTop = last === undefined || (resolved.names.length === 1 && /^[/~]$/.test(last));
  return {
    text,
    host: address.host,
    name: isTop ? topName.replace(/:[~\d]*$/, '') : rawBytesAsLatin1(last),
  };
}

export function open(address: string, services: Services, timeoutMs?: number): Promise<Location> {
  return openRemote(resolveAddress(address, services), services, timeoutMs);
}

export function create(
  address: string,
  services: Services,
  signal: AbortSignal,
  timeoutMs?: number,
): Promise<void> {
  const createAt = async (resolved: ResolvedAddress): Promise<void> => {
    const location = await openRemote(resolved, services, timeoutMs);
    const found = await location.stat('', signal);
    if (found?.kind === 'folder') return;
    if (found) throw fileInTheWay(location.describe(''));
    // A key that is limited to a prefix may not write the folders above it.
    const { isObjectStore } = (await sharedRemoteOf(resolved, services)).remote;
    if (resolved.names.length > 0 && !isObjectStore)
      await createAt({ ...resolved, names: resolved.names.slice(0, -1) });
    await location.makeFolder('', signal);
  };
  return createAt(resolveAddress(address, services));
}

/** As far as addresses tell: one server may have several names, and links of its own. */
export function liesWithin(inner: string, outer: string, services: Services): boolean {
  const [innerPath = '', outerPath = ''] = [inner, outer].map((text) => {
    const resolved = resolveAddress(text, services);
    const { address } = resolved.account;
    const { paths } = backendOf(address.scheme);
    const isUsersOwn =
      paths === 'login' || (paths === 'home' && /^~(\/|$)/.test(serverPath(resolved, '')));
    const user = isUsersOwn ? address.user : '';
    return `${accountOf({ ...address, user })}\0/${serverPath(resolved, '')}/`.replace(
      /\/\/$/,
      '/',
    );
  });
  return innerPath.startsWith(outerPath);
}
