import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { formatServerAddress } from '../../../../shared/server-address.ts';
import type { Entry } from '../location.ts';
import type { ServerAccount } from './remote.ts';

const MAX_QUOTE_LENGTH = 200;

export function addressOf({ address }: ServerAccount, path: string): string {
  const names = path.split('/').filter(Boolean);
  return formatServerAddress({ ...address, names: path.startsWith('/') ? ['/', ...names] : names });
}

/** A server's own words, on one short line. */
export function quoted(words: string): string {
  const line = words.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, MAX_QUOTE_LENGTH).replace(/\.$/, '');
}

export function notFound(place: string): SluiceError {
  return new SluiceError('not-found', `${place} does not exist.`);
}

export function ignoreMissing(error: unknown): undefined {
  if (!hasCode(error, 'not-found')) throw error;
}

export function denied(place: string): SluiceError {
  return new SluiceError('permission-denied', `The server does not allow this on ${place}.`);
}

export function serverFull(place: string): SluiceError {
  return new SluiceError(
    'disk-full',
    `The server has no room for ${place}. Free some, then retry.`,
  );
}

export function refused(place: string, words: string, retryable = false): SluiceError {
  return new SluiceError('io', `The server failed on ${place}: ${quoted(words)}.`, { retryable });
}

export function notEmpty(place: string): SluiceError {
  return new SluiceError('destination-exists', `The folder ${place} is not known to be empty.`);
}

export function fileInTheWay(place: string): SluiceError {
  return new SluiceError('folder-missing', `${place} cannot be a folder: a file is in its way.`);
}

export function badListing(place: string, reason: string): SluiceError {
  return new SluiceError('bad-response', `The listing of ${place} cannot be read: ${reason}.`, {
    retryable: true,
  });
}

/** An entry that exists, but that the server tells too little of to copy it. */
export function unexamined(name: string, folder: string, reason: string): Entry {
  const message = `The server gives no details of "${name}" in ${folder} (${reason}).`;
  const problem = { code: 'bad-response', message, retryable: false } as const;
  return { name, kind: 'other', size: 0, mtimeMs: 0, problem };
}

export function wrongSize(place: string, found: number | undefined, sent: number): SluiceError {
  const message = `The server holds ${found ?? 'none'} of the ${sent} bytes sent for ${place}.`;
  return new SluiceError('truncated', message, { retryable: true });
}

export function loginRefused(
  { address: { host, user } }: ServerAccount,
  advice: string,
): SluiceError {
  const who = user ? `the login of ${user}` : 'the login';
  return new SluiceError('auth-required', `${host} did not accept ${who}. ${advice}`);
}
