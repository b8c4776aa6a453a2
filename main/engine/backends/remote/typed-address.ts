import { isRemoteScheme, schemeOf, splitSavedAddress } from '../../../../shared/address.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { parseScpAddress, splitScpAddress } from '../../../../shared/scp-address.ts';
import { invalidAddress } from '../../../../shared/server-address.ts';
import type { Services } from '../../core/services.ts';
import { allLocations, findLocation, isNamedBySync } from '../saved/repository.ts';
import { knownKeysOf } from '../sftp/known-hosts.ts';
import { readSshConfig } from '../sftp/ssh-config.ts';
import { resolveAddress, resolveServerAddress, type ResolvedAddress } from './resolve-address.ts';

/** RFC 1738, 3.2.2. Every transfer is binary, whichever type the link asks for. */
const FTP_TYPE_CODE = /^(ftp(?:e?s)?:.*);type=[aid]$/is;

/** Whether one letter added, dropped or changed, or two swapped, turns one into the other. */
function isOneTypoApart(a: string, b: string): boolean {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const [restA, restB] = [a.slice(start), b.slice(start)];
  const swapped = restA.charAt(1) + restA.charAt(0) + restA.slice(2);
  return (
    [restA.slice(1), swapped].includes(restB) || [restA, restA.slice(1)].includes(restB.slice(1))
  );
}

async function isKnownSshHost(host: string, { home }: Services): Promise<boolean> {
  if (host === 'localhost' || (await readSshConfig({ host })).isNamed) return true;
  return (await knownKeysOf(host, home)).length > 0;
}

/** `name:path` without a saved location of that name is a host only if it cannot be a typo. */
async function requireHostName(name: string, text: string, services: Services): Promise<void> {
  const { sql } = services.store;
  const lowerCase = name.toLowerCase();
  if (isRemoteScheme(lowerCase) || /^(https?|file|ssh|scp)$/.test(lowerCase)) {
    if (/^[/\\]/.test(text.slice(name.length + 1)))
      throw invalidAddress(msg('address.missingSlashes', { scheme: lowerCase }));
  }
  // The syncs of a removed location must not carry on with a host of the same name.
  if (isNamedBySync(sql, name))
    throw new SluiceError('unknown-item', msg('location.unknown', { name }));
  const mayBeHost = splitScpAddress(text) !== undefined;
  if (mayBeHost && (await isKnownSshHost(lowerCase, services))) return;
  const similar = allLocations(sql).find((row) =>
    isOneTypoApart(row.name.toLowerCase(), lowerCase),
  );
  if (similar)
    throw new SluiceError(
      'unknown-item',
      msg('address.didYouMean', { name, similar: similar.name }),
    );
  if (!mayBeHost || !name.includes('.'))
    throw new SluiceError('unknown-item', msg('address.unknownName', { name }));
}

/** Like `resolveAddress`, and also takes the forms that people type but that are never stored. */
export async function resolveTypedAddress(
  text: string,
  services: Services,
): Promise<ResolvedAddress> {
  if (schemeOf(text)) return resolveAddress(text.replace(FTP_TYPE_CODE, '$1'), services);
  const saved = splitSavedAddress(text);
  if (saved && findLocation(services.store.sql, saved.name)) return resolveAddress(text, services);
  // `host::module` has an error of its own.
  if (saved && !saved.path.startsWith(':')) await requireHostName(saved.name, text, services);
  return resolveServerAddress(parseScpAddress(text));
}
