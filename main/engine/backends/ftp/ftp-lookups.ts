import { FTPError } from 'basic-ftp';
import { lastName } from '../paths.ts';
import type { Entry } from '../location.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import { badListing, denied, notFound } from '../remote/remote-errors.ts';
import { fromWire, type FtpConnection } from './ftp-connection.ts';
import { parseFacts, parseListLine, parseTime } from './ftp-listing.ts';

export async function timeOf(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<number> {
  return parseTime((await connection.attempt('MDTM', path, call))?.slice(4));
}

export async function sizeOf(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<number | undefined> {
  const digits = /^213 (\d+)/m.exec((await connection.attempt('SIZE', path, call)) ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Without MLST, FTP can only follow links. */
export async function statOn(
  connection: FtpConnection,
  path: string,
  place: string,
  call: CallOptions,
  followLink = false,
): Promise<Entry | null> {
  const name = lastName(path);
  if (connection.features.has('MLST')) {
    const reply = await connection.attempt('MLST', path, call);
    if (reply === undefined) return null;
    const { entry } = parseFacts(fromWire(reply.split('\n')[1] ?? '').trimStart(), place);
    if (!followLink || entry.kind === 'file' || entry.kind === 'folder') return { ...entry, name };
  }
  const size = await sizeOf(connection, path, call);
  // Some servers give a folder a size too, where vsftpd does not.
  const mayBeFolder = size === undefined || !connection.isVsftpd;
  if (mayBeFolder && (await connection.attempt('CWD', path, call)))
    return { name, kind: 'folder', size: 0, mtimeMs: 0 };
  return size === undefined
    ? null
    : { name, kind: 'file', size, mtimeMs: await timeOf(connection, path, call) };
}

/** Lists the current folder, and rejects unless the server has confirmed the end. */
async function listingText(connection: FtpConnection, command: string): Promise<string> {
  const { client } = connection;
  let text = '';
  client.availableListCommands = [command];
  client.parseList = (received) => ((text = received), []);
  await client.list();
  return text;
}

/** `hasTimes` is false after LIST, whose times have no seconds, no zone and often no year. */
export async function listOn(
  connection: FtpConnection,
  folder: string,
  place: string,
  call: CallOptions,
): Promise<{ entries: Entry[]; hasTimes: boolean }> {
  // LIST takes its argument as a pattern, and many servers list a missing folder as an empty one.
  if (!(await connection.attempt('CWD', folder, call))) throw notFound(place);
  const commands = [...(connection.features.has('MLST') ? ['MLSD'] : []), 'LIST -a', 'LIST'];
  for (;;) {
    const command = commands.shift() ?? '';
    const listing = listingText(connection, command).catch((error: unknown) => {
      // Only a command that was not understood: any other failure must not pass for a listing.
      const codes = command === 'LIST -a' ? [500, 501, 502, 504, 550] : [500, 502];
      if (commands.length > 0 && error instanceof FTPError && codes.includes(error.code))
        return undefined;
      throw error;
    });
    const text = await connection.wait(listing, folder, call);
    if (text === undefined) continue;
    // vsftpd reports success for a folder that it cannot read, but leaves out even its `.`.
    if (text === '' && connection.isVsftpd) throw denied(place);
    if (!/(^|\n)$/.test(text)) throw badListing(place, 'it breaks off');
    const entries: Entry[] = [];
    await inSlices(text.split(/\r?\n/).filter(Boolean), (lines) => {
      for (const line of lines.map(fromWire)) {
        const parsed =
          command === 'MLSD'
            ? parseFacts(line, place)
            : { entry: parseListLine(line, place), isItself: false };
        if (parsed.entry && !parsed.isItself) entries.push(parsed.entry);
      }
    });
    return { entries, hasTimes: command === 'MLSD' };
  }
}
