import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { FileVersion, Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { childPath, parentPath } from '../../../backends/paths.ts';
import { walk } from '../../../backends/walk.ts';
import { transferFiles } from '../../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../../transfer/tree/transfer.ts';
import type { SideWriter } from '../apply/side-writer.ts';
import { parseBatch, versionPath, VERSIONS } from '../sluice-folder.ts';

const PRIVATE_FOLDER = 0o700;

export interface Batch {
  name: string;
  tag: string;
  keptAt: number;
}

/** Oldest first. */
export async function listBatches(location: Location, signal: AbortSignal): Promise<Batch[]> {
  // A stat is cheaper than a listing that fails.
  if (!(await location.stat(VERSIONS, signal))) return [];
  const [listing] = await location.list([VERSIONS], signal);
  return (Array.isArray(listing) ? listing : [])
    .flatMap(({ name, kind }) => {
      const batch = kind === 'folder' && parseBatch(name);
      return batch ? [{ ...batch, name }] : [];
    })
    .sort((a, b) => a.keptAt - b.keptAt);
}

async function* foldersOf(
  location: Location,
  batch: string,
  signal: AbortSignal,
): AsyncGenerator<{ path: string; files: Entry[] }> {
  for await (const { path, listing } of walk(location, childPath(VERSIONS, batch), signal))
    yield {
      path,
      files: Array.isArray(listing) ? listing.filter(({ kind }) => kind !== 'folder') : [],
    };
}

/** The folder itself is the record, so versions outlast the database. */
export async function listVersions(
  side: Side,
  location: Location,
  search: string,
  signal: AbortSignal,
): Promise<FileVersion[]> {
  const wanted = search.normalize().toLowerCase();
  const versions: FileVersion[] = [];
  for (const { name: batch, keptAt } of await listBatches(location, signal)) {
    for await (const { path: folder, files } of foldersOf(location, batch, signal)) {
      for (const { name, size, mtimeMs } of files) {
        const path = childPath(folder, name).slice(versionPath(batch, '').length);
        if (path.normalize().toLowerCase().includes(wanted))
          versions.push({ side, batch, path, size, mtimeMs, keptAt });
      }
    }
  }
  return versions;
}

export async function batchBytes(
  location: Location,
  batch: string,
  signal: AbortSignal,
): Promise<number> {
  let bytes = 0;
  for await (const { files } of foldersOf(location, batch, signal))
    for (const { size, allocatedBytes = size } of files) bytes += allocatedBytes;
  return bytes;
}

/** The only place where a sync destroys files. */
export async function removeBatch(
  location: Location,
  batch: string,
  signal: AbortSignal,
): Promise<void> {
  const folders: string[] = [];
  for await (const { path, files } of foldersOf(location, batch, signal)) {
    folders.push(path);
    await forEachLimited(files, location.capabilities.parallelFiles, ({ name, kind }) => {
      signal.throwIfAborted();
      return location.remove(childPath(path, name), kind, signal);
    });
  }
  for (const path of folders.reverse()) await location.remove(path, 'folder', signal);
}

/** Copies a version to where it was, and keeps what is there now. */
export async function restoreVersion(
  { batch, path }: Pick<FileVersion, 'batch' | 'path'>,
  writer: SideWriter,
  transfer: Transfer,
  earlierMode: (folder: string) => Promise<number | undefined>,
): Promise<void> {
  const { location } = writer;
  const { signal } = transfer.context;
  const from = versionPath(batch, path);
  const isPlain = parseBatch(batch) && path.split(/[/\\]/).every((name) => !/^\.{0,2}$/.test(name));
  const entry = isPlain ? await location.stat(from, signal) : null;
  if (!entry || entry.kind === 'folder')
    throw new SluiceError('unknown-item', msg('sync.versions.unknown', { path, batch }));
  let folder = '';
  for (const name of path.split('/').slice(0, -1)) {
    folder = childPath(folder, name);
    const exists = (await location.stat(folder, signal)) !== null;
    // The folder may have been what kept the file private.
    const mode = exists ? undefined : ((await earlierMode(folder)) ?? PRIVATE_FOLDER);
    await location.makeFolder(folder, signal, mode);
  }
  await writer.makeFolders(writer.partialFolder);
  const replaces = await location.stat(path, signal);
  const keepAt = replaces ? versionPath(writer.batch, path) : undefined;
  if (keepAt) await writer.makeFolders(parentPath(keepAt));
  const job = { from, entry, to: path, via: writer.nextPartialPath(), replaces, keepAt };
  await transferFiles([job], transfer, (_, outcome) => {
    if ('error' in outcome) throw SluiceError.from(outcome.error);
  });
  await location.settle();
}
