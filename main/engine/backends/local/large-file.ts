import { chmodSync, closeSync, constants, fstatSync, lstatSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { ignore, type CheckStop } from '../../../base/async/abort.ts';
import { readAttributes, withOpenEntry, type OpenFile } from '../../../base/fs/attributes.ts';
import { copyData, type Slice } from '../../../base/fs/copy-data.ts';
import {
  applyAttributes,
  createPart,
  READ_FLAGS,
  type Permissions,
} from '../../../base/fs/create-copy.ts';
import { onDisk, toDiskError } from '../../../base/fs/errors.ts';
import { nativeCalls } from '../../../base/fs/native/load.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { reserveSpace } from '../../../base/fs/space.ts';
import { allowHoles } from '../../../base/fs/sparse.ts';
import { setMode } from '../../../base/fs/stamp.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import { sourceChanged } from '../file-job.ts';
import type { LocalSource, RootPin, StageRequest } from '../location.ts';
import { hasChanged } from './copy-whole-file.ts';
import { checkPinNow } from './root.ts';
import { listsParts, recordParts, removeStaged, Staging } from './staging.ts';

// These block, so they run in workers. All paths are absolute.

export const WRITE_FLAGS = constants.O_WRONLY | constants.O_NOFOLLOW;

export interface PreparedPart {
  partPath: string;
  /** How many bytes it has already. */
  offset: number;
  inode: number;
  /** What the finished file gets. */
  mode: number | undefined;
  keepsHoles: boolean;
}

/** Resumes, clones or creates a partial file, and fails at once if the file cannot fit. */
export async function preparePart(
  request: StageRequest & { pin: RootPin | undefined },
): Promise<PreparedPart> {
  const { path, via, size, localSource, resume } = request;
  const staging = new Staging();
  let file: OpenFile | undefined;
  let resumed: OpenFile | undefined;
  try {
    const preferred = staging.partPathFor(via, path);
    const flushedBytes = typeof resume === 'number' ? resume : 0;
    // The released version always staged at `via`, which serves as long as it is on the same disk.
    file = resumed = reopen(preferred, flushedBytes) ?? reopenOnDiskOf(path, via, flushedBytes);
    const partPath = file?.path ?? preferred;
    const permissions = permissionsFor(request, staging.inheritsAcl(partPath));
    let offset = flushedBytes;
    if (!file) {
      await removeStaged(via);
      if (partPath !== via) recordParts(via, [partPath]);
      // A clone would not inherit the permissions that the folder hands down.
      const mayClone = localSource && permissions.mode !== undefined && !permissions.inheritsAcl;
      const isWindows = process.platform === 'win32';
      file = localSource && (mayClone || isWindows) ? clone(localSource, partPath) : undefined;
      offset = file ? size : 0;
      file ??= createPart(partPath, permissions);
    }
    checkPinNow(request.pin);
    const mode = applyAttributes(file, permissions);
    if (mode !== undefined && permissions.attributes.length > 0)
      setMode(file.descriptor, mode | 0o600);
    const allocatedBytes = localSource?.entry.allocatedBytes;
    const keepsHoles = allocatedBytes !== undefined && allowHoles(partPath);
    if (offset < size && !request.keepsPartial)
      reserveSpace(file, { path, size, bytes: keepsHoles ? allocatedBytes : size });
    return { partPath, offset, inode: fstatSync(file.descriptor).ino, mode, keepsHoles };
  } catch (error) {
    if (!resumed) await removeStaged(via).catch(ignore);
    throw toDiskError(error, 'write', path);
  } finally {
    if (file) closeSync(file.descriptor);
  }
}

function permissionsFor({ mode, localSource }: StageRequest, inheritsAcl: boolean): Permissions {
  const attributes = localSource
    ? onDisk('read', localSource.path, () => withOpenEntry(localSource.path, readAttributes))
    : [];
  return { mode, attributes, inheritsAcl };
}

function reopen(path: string, flushedBytes: number): OpenFile | undefined {
  const found = flushedBytes > 0 && lstatSync(rawPath(path), { throwIfNoEntry: false });
  if (!found || !found.isFile() || found.nlink !== 1 || found.size < flushedBytes) return undefined;
  // A file that was interrupted just before its rename has its final mode already.
  if ((found.mode & 0o600) !== 0o600) chmodSync(rawPath(path), found.mode | 0o600);
  return { path, descriptor: openSync(rawPath(path), WRITE_FLAGS) };
}

function reopenOnDiskOf(target: string, via: string, flushedBytes: number): OpenFile | undefined {
  if (flushedBytes === 0 || listsParts(via)) return undefined;
  const [a, b] = [target, via].map((path) => statSync(rawPath(dirname(path))).dev);
  return a === b ? reopen(via, flushedBytes) : undefined;
}

/** Undefined where the file system cannot share blocks between the two. */
function clone(source: LocalSource, partPath: string): OpenFile | undefined {
  const native = nativeCalls();
  if (!native.clone || !volumeTraits(dirname(partPath)).clones) return undefined;
  try {
    native.clone(source.path, partPath);
  } catch {
    return undefined;
  }
  return { path: partPath, descriptor: openSync(rawPath(partPath), WRITE_FLAGS) };
}

/** Returns the position reached. It fails as soon as the source has changed. */
export function copySlice(
  {
    source,
    partPath,
    path,
    ...slice
  }: Slice & { source: LocalSource; partPath: string; path: string },
  checkStop: CheckStop,
): number {
  const descriptor = onDisk('read', source.path, () => openSync(rawPath(source.path), READ_FLAGS));
  const input = { descriptor, path: source.path };
  let output: OpenFile | undefined;
  try {
    output = { path: partPath, descriptor: openSync(rawPath(partPath), WRITE_FLAGS) };
    const reached = copyData(input, output, slice, checkStop);
    if (reached === slice.position || hasChanged(input, source.entry))
      throw sourceChanged(input.path);
    return reached;
  } catch (error) {
    throw toDiskError(error, 'write', path);
  } finally {
    closeSync(descriptor);
    if (output) closeSync(output.descriptor);
  }
}
