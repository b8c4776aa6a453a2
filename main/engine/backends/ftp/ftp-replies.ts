import type { FTPResponse } from 'basic-ftp';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { fromWire } from './ftp-encoding.ts';
import {
  addressOf,
  denied,
  loginRefused,
  notFound,
  quoted,
  refused,
  serverFull,
  unfitName,
  unsupported,
} from '../remote/remote-errors.ts';
import type { ServerAccount } from '../remote/remote.ts';

// 450 and 550 stand for every kind of refusal, so only the server's words can tell them apart.

export const saysMissing = ({ message }: FTPResponse): boolean =>
  /no such (file|dir|folder)|not found|(not|n't) (exist|find)/i.test(message);

export const saysDenied = (reply: FTPResponse): boolean =>
  !saysMissing(reply) && /denied|not (permitted|allowed)|privileges/i.test(reply.message);

export const saysUnknownCommand = ({ code }: FTPResponse): boolean =>
  [202, 500, 502, 504].includes(code);

/** A "no" to one command, which leaves the connection usable. Some servers use 450 for 550. */
export function isCommandRefusal({ code }: FTPResponse): boolean {
  return code === 450 || (code >= 500 && code !== 530);
}

/** Some servers repeat the command that they refuse. */
function withoutPassword(reply: string, password: string | undefined): string {
  if (!password) return reply;
  const literal = password.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return reply.replace(new RegExp(`(?<![a-z\\d])${literal}(?![a-z\\d])`, 'gi'), '***');
}

export function explainLogin({ code, message }: FTPResponse, account: ServerAccount): SluiceError {
  const words = quoted(withoutPassword(fromWire(message), account.secret));
  const { host } = account.address;
  // Trying again after too many failed logins would only prolong the ban.
  if (code < 500 || (/too many|maximum|limit/i.test(words) && !/fail|attempt/i.test(words)))
    return new SluiceError('server-busy', msg('ftp.busy', { host, words }), { retryable: true });
  return loginRefused(account, msg('server.said', { words }));
}

export function explainReply(
  reply: FTPResponse,
  account: ServerAccount,
  path: string,
): SluiceError {
  const { code } = reply;
  const displayPath = addressOf(account, path);
  const words = fromWire(reply.message);
  if ([421, 425, 426].includes(code)) {
    const message = msg('ftp.interrupted', { host: account.address.host, words: quoted(words) });
    return new SluiceError('network', message, { retryable: true });
  }
  if (code === 452 || code === 552 || /no space left|quota exceeded/i.test(words))
    return serverFull(displayPath);
  if (/(invalid|prohibited) (directory|file) ?name/i.test(words)) return unfitName(displayPath);
  if (saysMissing(reply)) return notFound(displayPath);
  // vsftpd and rclone give no reason.
  if (/failed to open file|file not available/i.test(words))
    return new SluiceError('not-found', msg('ftp.unreadable', { displayPath }));
  if (saysDenied(reply)) return denied(displayPath);
  return saysUnknownCommand(reply)
    ? unsupported(displayPath)
    : refused(displayPath, words, code < 500);
}
