import { hasCode, SluiceError, templateOf, toErrorInfo } from '../../../../shared/errors.ts';
import { formatServerAddress, type ServerAddress } from '../../../../shared/server-address.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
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

export function notFound(displayPath: string): SluiceError {
  return new SluiceError('not-found', msg('server.notFound', { displayPath }));
}

export function ignoreMissing(error: unknown): undefined {
  if (!hasCode(error, 'not-found')) throw error;
}

/** The server understood the request and said no. */
export function isRefusal(error: unknown): error is SluiceError {
  return hasCode(error, 'permission-denied', 'unsupported', 'io');
}

export function denied(displayPath: string): SluiceError {
  return new SluiceError('permission-denied', msg('server.denied', { displayPath }));
}

export function serverFull(displayPath: string): SluiceError {
  return new SluiceError('disk-full', msg('server.full', { displayPath }));
}

export function refused(displayPath: string, words: string, retryable = false): SluiceError {
  return new SluiceError('io', msg('server.failed', { displayPath, words: quoted(words) }), {
    retryable,
  });
}

export function unsupported(displayPath: string): SluiceError {
  return new SluiceError('unsupported', msg('server.unsupported', { displayPath }));
}

export function noLinks(displayPath: string): SluiceError {
  return new SluiceError('unsupported', msg('server.noLinks', { displayPath }));
}

export function notEmpty(displayPath: string): SluiceError {
  return new SluiceError('destination-exists', msg('server.notEmpty', { displayPath }));
}

export function fileInTheWay(displayPath: string): SluiceError {
  return new SluiceError('folder-missing', msg('server.fileInTheWay', { displayPath }));
}

export function unfitName(displayPath: string): SluiceError {
  return new SluiceError('invalid-name', msg('server.unfitName', { displayPath }));
}

export function badListing(displayPath: string, reason: Message, retryable = true): SluiceError {
  return new SluiceError('bad-response', msg('listing.unreadable', { displayPath, reason }), {
    retryable,
  });
}

/** An entry that exists, but that the server tells too little of to copy it. */
export function unexamined(name: string, folder: string, status?: number): Entry {
  const message =
    status === undefined
      ? msg('listing.noSize', { name, folder })
      : msg('listing.noDetails', { name, folder, status });
  const problem = toErrorInfo(new SluiceError('bad-response', message));
  return { name, kind: 'other', size: 0, mtimeMs: 0, problem };
}

export function wrongSize(
  displayPath: string,
  found: number | undefined,
  sent: number,
): SluiceError {
  const message = msg('server.wrongSize', { displayPath, found: found ?? 0, sent });
  return new SluiceError('truncated', message, { retryable: true });
}

export function endedEarly(displayPath: string): SluiceError {
  return new SluiceError('truncated', msg('server.endedEarly', { displayPath }), {
    retryable: true,
  });
}

export function loginRefused(
  { address: { host, user } }: { address: Pick<ServerAddress, 'host' | 'user'> },
  advice: Message,
): SluiceError {
  const refusal = user
    ? msg('server.userRefused', { host, user })
    : msg('server.loginRefused', { host });
  return new SluiceError('auth-required', msg('sentences', { sentences: [refusal, advice] }));
}

/** The same error, with one more sentence. */
export function withAdvice(error: SluiceError, advice: Message): SluiceError {
  const message = msg('sentences', { sentences: [templateOf(error), advice] });
  return new SluiceError(error.code, message, { retryable: error.retryable, cause: error });
}
