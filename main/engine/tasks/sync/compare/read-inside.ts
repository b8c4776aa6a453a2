import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { PairFile } from '../../../../../shared/sync-views.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { childPath } from '../../../backends/paths.ts';
import { parseBatch, versionPath } from '../sluice-folder.ts';

export interface FoundFile {
  location: Location;
  path: string;
  entry: Entry;
}

/** Null if it does not exist. A path that could lead out of the root is refused. */
export async function findInside(
  location: Location,
  { path: named, batch }: PairFile,
  signal: AbortSignal,
): Promise<FoundFile | null> {
  const outside = new SluiceError('invalid-input', msg('sync.compare.outside', { path: named }));
  const path = batch === undefined ? named : versionPath(batch, named);
  const hasDots = path.split(/[/\\]/).some((name) => /^\.{0,2}$|\0/.test(name));
  if (hasDots || (batch !== undefined && !parseBatch(batch))) throw outside;

  const isWindows = process.platform === 'win32' && location.localRoot !== undefined;
  let folder = '';
  // A stat follows links in all but the last name, so each folder is checked on the way down.
  for (const name of path.split(isWindows ? /[/\\]/ : '/').slice(0, -1)) {
    folder = childPath(folder, name);
    const kind = (await location.stat(folder, signal))?.kind;
    if (kind === 'link') throw outside;
    if (kind !== 'folder') return null;
  }
  const entry = await location.stat(path, signal);
  return entry && { location, path, entry };
}

/** Reads the whole file, or only its first `length` bytes. */
export async function readFound(
  { location, path, entry }: FoundFile,
  signal: AbortSignal,
  length = Infinity,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of location.read(path, 0, signal, entry.size)) {
    chunks.push(Buffer.from(chunk));
    size += chunk.length;
    if (size >= length) return Buffer.concat(chunks, length);
    if (size > entry.size) break;
  }
  if (size === entry.size) return Buffer.concat(chunks);
  const message = msg('sync.compare.changed', { path: location.describe(path) });
  throw new SluiceError('source-changed', message);
}
