import { SluiceError } from '../../../../shared/errors.ts';
import type { FileVersion, Side } from '../../../../shared/sync.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { childPath, parentPath } from '../../backends/paths.ts';
import type { Location } from '../../backends/location.ts';
import { transferFiles } from '../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import { walk } from '../../backends/walk.ts';
import { readBatch, versionPath, VERSIONS, type SideWriter } from './apply/side-writer.ts';

const DAY_MS = 86_400_000;

async function batchesOn(location: Location, signal: AbortSignal) {
  const [listing] = await location.list([VERSIONS], signal);
  return (Array.isArray(listing) ? listing : []).flatMap(({ name, kind }) => {
    const batch = kind === 'folder' && readBatch(name);
    return batch ? [{ ...batch, name }] : [];
  });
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
  for (const { name: batch, keptAt } of await batchesOn(location, signal)) {
    const root = childPath(VERSIONS, batch);
    for await (const { path: folder, listing } of walk(location, root, signal)) {
      for (const { name, kind, size, mtimeMs } of Array.isArray(listing) ? listing : []) {
        const path = childPath(folder, name).slice(root.length + 1);
        if (kind !== 'folder' && path.normalize().toLowerCase().includes(wanted))
          versions.push({ side, batch, path, size, mtimeMs, keptAt });
      }
    }
  }
  return versions;
}

/** Removes the expired versions that runs with this tag kept. Nothing else is ever destroyed. */
export async function pruneVersions(
  location: Location,
  tag: string,
  keepDays: number,
  signal: AbortSignal,
): Promise<void> {
  for (const batch of await batchesOn(location, signal)) {
    if (batch.tag !== tag || batch.keptAt > Date.now() - keepDays * DAY_MS) continue;
    const folders: string[] = [];
    for await (const { path, listing } of walk(location, childPath(VERSIONS, batch.name), signal)) {
      folders.push(path);
      const files = Array.isArray(listing) ? listing.filter(({ kind }) => kind !== 'folder') : [];
      await forEachLimited(files, location.capabilities.parallelFiles, ({ name, kind }) => {
        signal.throwIfAborted();
        return location.remove(childPath(path, name), kind, signal);
      });
    }
    for (const path of folders.reverse()) await location.remove(path, 'folder', signal);
  }
}

/** Copies a version to where it was, and keeps what is there now. */
export async function restoreVersion(
  { batch, path }: Pick<FileVersion, 'batch' | 'path'>,
  writer: SideWriter,
  transfer: Transfer,
): Promise<void> {
  const { location } = writer;
  const { signal } = transfer.context;
  const from = versionPath(batch, path);
  const isPlain = readBatch(batch) && path.split(/[/\\]/).every((name) => !/^\.{0,2}$/.test(name));
  const entry = isPlain ? await location.stat(from, signal) : null;
  if (!entry || entry.kind === 'folder')
    throw new SluiceError('unknown-item', `There is no version of ${path} in ${batch}.`);
  await writer.makeFolders(parentPath(path));
  await writer.makeFolders(writer.partialFolder);
  const replaces = await location.stat(path, signal);
  if (replaces) await writer.makeRoomForVersions(parentPath(path));
  const keepAt = replaces ? writer.keepingPlace(path) : undefined;
  const job = { from, entry, to: path, via: writer.nextPart(), replaces, keepAt };
  await transferFiles([job], transfer, (_, outcome) => {
    if ('error' in outcome) throw SluiceError.from(outcome.error);
  });
  await location.settle();
}
