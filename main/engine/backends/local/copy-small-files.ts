import { dirname } from 'node:path';
import { ignore, type CheckStop } from '../../../base/async/abort.ts';
import { removeFile } from '../../../base/fs/busy.ts';
import { flushFolders } from '../../../base/fs/flush-batch.ts';
import type { JobOutcome, NewFolder } from '../file-job.ts';
import type { RootPin } from '../location.ts';
import { publishFile } from './publish-file.ts';
import { checkPinNow } from './root.ts';
import { makeFolderInPlace, StagedFolder } from './staged-folder.ts';
import { recordParts, Staging } from './staging.ts';
import { fail, writeAndFlush, type Item, type SmallFile } from './write-small-files.ts';

// These block, so they run in workers.

/** With a `newFolder`, all the files go into it. */
export interface FileGroup {
  files: SmallFile[];
  newFolder: NewFolder | undefined;
}

interface Group {
  items: Item[];
  newFolder: NewFolder | undefined;
  staged?: StagedFolder | undefined;
}

/** Writes all, flushes all, then renames all, so that the files share the wait for the disk. */
export async function copySmallFiles(
  request: { groups: FileGroup[]; pin: RootPin | undefined },
  checkStop: CheckStop,
): Promise<JobOutcome[]> {
  const staging = new Staging();
  const groups = request.groups.map((group) => prepareGroup(group, staging));
  const items = groups.flatMap((group) => group.items);
  const loose = groups.flatMap((group) => (group.staged ? [] : group.items));
  const listPath = choosePartPaths(loose, staging);
  const folders = new Set<string>();
  try {
    const usedSyncfs = await writeAndFlush(items, staging, checkStop);
    checkPinNow(request.pin);
    for (const group of groups) {
      const isWhole = publishFolder(group);
      if (!isWhole) await publishEach(group, folders);
      else if (!usedSyncfs) folders.add(group.newFolder?.path as string);
      if (group.newFolder) folders.add(dirname(group.newFolder.path));
    }
  } catch (error) {
    for (const { partPath } of items) await removeFile(partPath).catch(ignore);
    for (const { staged } of groups) staged?.remove();
    throw error;
  } finally {
    if (listPath !== undefined) await removeFile(listPath).catch(ignore);
  }
  await flushFolders([...folders]);
  return items.map(({ outcome }) => outcome as JobOutcome);
}

function isWritten({ outcome }: Item): boolean {
  return outcome !== undefined && 'written' in outcome;
}

function prepareGroup({ files, newFolder }: FileGroup, staging: Staging): Group {
  const items = files.map((file): Item => ({ file, partPath: file.via, outcome: undefined }));
  if (!newFolder) return { items, newFolder };
  try {
    const staged = StagedFolder.create(newFolder, (files[0] as SmallFile).via, staging);
    if (!staged) makeFolderInPlace(newFolder);
    else for (const item of items) item.partPath = staged.partPathFor(item.file.to);
    return { items, newFolder, staged };
  } catch (error) {
    for (const item of items) fail(item, error);
    return { items, newFolder: undefined };
  }
}

/** Returns the path of the list of files that are staged beside their targets, if any are. */
function choosePartPaths(items: Item[], staging: Staging): string | undefined {
  for (const item of items) {
    try {
      if (!item.outcome) item.partPath = staging.partPathFor(item.file.via, item.file.to);
    } catch (error) {
      fail(item, error);
    }
  }
  const beside = items.filter(({ file, partPath }) => partPath !== file.via);
  const listPath = beside[0]?.file.via;
  try {
    if (listPath !== undefined)
      recordParts(
        listPath,
        beside.map(({ partPath }) => partPath),
      );
  } catch (error) {
    for (const item of beside) fail(item, error);
  }
  return listPath;
}

/** Returns false if the files must be published one by one. Their folder then exists. */
function publishFolder({ items, staged }: Group): boolean {
  if (!staged) return false;
  try {
    // Half a file must not come along, nor come back after a power cut.
    if (items.every(isWritten) && staged.publish()) return true;
    makeFolderInPlace(staged.target);
  } catch (error) {
    for (const item of items.filter(isWritten)) fail(item, error);
  }
  return false;
}

/** Adds the folders that it changes to `folders`. */
async function publishEach({ items, staged }: Group, folders: Set<string>): Promise<void> {
  for (const item of items) {
    const { file, partPath, outcome } = item;
    if (outcome && 'written' in outcome) {
      try {
        outcome.written = await publishFile(file, partPath, outcome.written);
        folders.add(dirname(file.to));
        if (file.keepAt !== undefined) folders.add(dirname(file.keepAt));
        continue;
      } catch (error) {
        fail(item, error);
      }
    }
    await removeFile(partPath).catch(ignore);
  }
  staged?.remove();
}
