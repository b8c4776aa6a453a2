import { Writable } from 'node:stream';
import type { FTPResponse } from 'basic-ftp';
import { hasCode } from '../../../../shared/errors.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Entry } from '../location.ts';
import { lastName, parentPath } from '../paths.ts';
import { denied, ignoreMissing, isRefusal } from '../remote/remote-errors.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { fromWire } from './ftp-encoding.ts';
import { hasMlsd, listOn } from './ftp-list.ts';
import { parseFacts, parseTime } from './ftp-parse.ts';
import { saysDenied, saysMissing, saysUnknownCommand } from './ftp-replies.ts';

export interface StatOptions {
  followLink?: boolean | undefined;
  /** Files whose size had to be counted, by path. */
  measured: Map<string, Entry>;
}

async function askAbout(
  connection: FtpConnection,
  verb: string,
  path: string,
  call: CallOptions,
): Promise<FTPResponse> {
  return connection.ask(`${verb} ${await connection.readablePath(path, call)}`, path, call);
}

function sizeIn({ message }: FTPResponse): number | undefined {
  const digits = /^213 (\d+)/m.exec(message)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** 0 where the server does not say. */
export async function timeOf(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<number> {
  return parseTime((await askAbout(connection, 'MDTM', path, call)).message.slice(4));
}

/** Null if the folder lacks it, and undefined if the folder cannot be listed. */
async function entryInParent(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<Entry | null | undefined> {
  if (path === '' || path === '/') return undefined;
  try {
    const { entries, hasTimes } = await listOn(
      connection,
      parentPath(path) || (path.startsWith('/') ? '/' : ''),
      call,
    );
    const entry = entries.find(({ name }) => name === lastName(path));
    if (entry?.kind === 'file' && !hasTimes) entry.mtimeMs = await timeOf(connection, path, call);
    return entry ?? null;
  } catch (error) {
    if (isRefusal(error) || hasCode(error, 'not-found', 'bad-response')) return undefined;
    throw error;
  }
}

/** The last resort, for a server with neither SIZE nor a listing: read the file and count. */
async function measure(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
  { measured }: StatOptions,
): Promise<Entry | null> {
  const mtimeMs = await timeOf(connection, path, call);
  const earlier = measured.get(path);
  if (earlier?.mtimeMs === mtimeMs) return earlier;
  const entry: Entry = { name: lastName(path), kind: 'file', size: 0, mtimeMs };
  const counter = new Writable({
    write: (chunk: Buffer, _, done) => ((entry.size += chunk.length), done()),
  });
  const reading = connection.client.downloadTo(counter, await connection.readablePath(path, call));
  if (!(await connection.wait(reading, path, call).catch(ignoreMissing))) return null;
  measured.set(path, entry);
  return entry;
}

/** Without MLST, FTP can only follow links, and tells files from folders by what works on them. */
async function statByTrial(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
  options: StatOptions,
): Promise<Entry | null> {
  const name = lastName(path);
  const sizeReply = await askAbout(connection, 'SIZE', path, call);
  const size = sizeIn(sizeReply);
  // Some servers give a folder a size too, where vsftpd does not.
  const entered =
    size !== undefined && connection.software === 'vsftpd'
      ? undefined
      : await connection.enter(path, call);
  if (entered && entered.code < 300) return { name, kind: 'folder', size: 0, mtimeMs: 0 };
  const mayBeClosedFolder = entered !== undefined && saysDenied(entered);
  if (size === undefined) {
    const isTrusted =
      saysMissing(sizeReply) ||
      (connection.features.has('SIZE') && sizeReply.code >= 550 && !saysDenied(sizeReply));
    if (isTrusted && !mayBeClosedFolder) return null;
    const listed = await entryInParent(connection, path, call);
    if (listed === undefined && mayBeClosedFolder) throw denied(connection.displayPathOf(path));
    // A link's listed size is that of its text.
    return listed === undefined || listed?.kind === 'link'
      ? measure(connection, path, call, options)
      : listed;
  }
  const file: Entry = { name, kind: 'file', size, mtimeMs: await timeOf(connection, path, call) };
  // Nothing is read of an empty file, so a folder that passed for one would go unnoticed.
  const isDoubtful =
    size === 0 && entered !== undefined && !/not a (dir|folder)/i.test(entered.message);
  if (!mayBeClosedFolder && !isDoubtful && !(file.mtimeMs === 0 && hasMlsd(connection)))
    return file;
  const listed = await entryInParent(connection, path, call);
  return listed?.kind === 'file' || listed?.kind === 'folder' ? listed : file;
}

export async function statOn(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
  options: StatOptions,
): Promise<Entry | null> {
  if (!connection.features.has('MLST')) return statByTrial(connection, path, call, options);
  const reply = await connection.ask(`MLST ${connection.wirePath(path)}`, path, call);
  // What may not be examined must never pass for deleted.
  if (reply.code >= 400 && (saysDenied(reply) || (reply.code === 450 && !saysMissing(reply))))
    throw connection.explain(reply, path);
  if (saysUnknownCommand(reply)) return statByTrial(connection, path, call, options);
  if (reply.code >= 400) return null;
  const { entry } = parseFacts(
    fromWire(reply.message.split('\n')[1] ?? '').trimStart(),
    connection.displayPathOf(path),
  );
  const isLink = entry.kind !== 'file' && entry.kind !== 'folder';
  return options.followLink && isLink
    ? statByTrial(connection, path, call, options)
    : { ...entry, name: lastName(path) };
}

/** Of a file that Sluice has written. */
export async function sizeOf(
  connection: FtpConnection,
  path: string,
  call: CallOptions,
): Promise<number | undefined> {
  const reply = await askAbout(connection, 'SIZE', path, call);
  return (
    sizeIn(reply) ??
    (saysMissing(reply) ? undefined : (await entryInParent(connection, path, call))?.size)
  );
}
