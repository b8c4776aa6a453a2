import type { CallOptions } from '../../../base/net/call-options.ts';
import { lastName } from '../paths.ts';
import { isPrivate } from '../remote/remote.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { toWire } from './ftp-encoding.ts';

// FTP has no standard for modes, so they are not copied. They are only set to keep a private file
// private, and to keep the mode of a file that is replaced.

/** Does nothing on a server without SITE CHMOD. */
export async function setMode(
  connection: FtpConnection,
  path: string,
  mode: number,
  call: CallOptions,
): Promise<void> {
  await connection.attempt(`SITE CHMOD ${(mode & 0o777).toString(8).padStart(3, '0')}`, path, call);
}

async function modeOfFile(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<number | undefined> {
  const verb = connection.features.has('MLST')
    ? 'MLST'
    : connection.software === 'vsftpd'
      ? 'STAT'
      : undefined;
  if (!verb) return undefined;
  const { message } = await connection.ask(`${verb} ${connection.wirePath(path)}`, path, call);
  const octal = /\btype=file;/i.test(message)
    ? /\bunix\.mode=(?:0o)?([0-7]+);/i.exec(message)?.[1]
    : undefined;
  if (octal !== undefined) return parseInt(octal, 8) & 0o777;
  const line = message.split('\n').find((listed) => listed.endsWith(` ${toWire(lastName(path))}`));
  const letters = /^-([-rwxsStT]{9})/.exec(line ?? '')?.[1];
  return letters ? parseInt(letters.replace(/[-ST]/g, '0').replace(/\D/g, '1'), 2) : undefined;
}

/** Undefined leaves the server's default. */
export async function modeForUpload(
  connection: FtpConnection,
  path: string,
  sourceMode: number | undefined,
  call: CallOptions,
): Promise<number | undefined> {
  return isPrivate(sourceMode) ? sourceMode : modeOfFile(connection, path, call);
}
