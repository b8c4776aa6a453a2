import { statfs } from 'node:fs/promises';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { inspectDestination, commitFile, type CommitRequest } from '../../../base/fs/commit.ts';

/** Linux's numbers for tmpfs, ext2 to ext4, XFS, Btrfs, F2FS, ZFS and overlayfs. */
const LOCAL_FILE_SYSTEMS = [
  0x01021994, 0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0x794c7630,
];
const MAX_REMEMBERED_FOLDERS = 1000;

type Inspection = ReturnType<typeof inspectDestination>;

export interface Committer {
  inspect(names: Parameters<typeof inspectDestination>[0]): Inspection | Promise<Inspection>;
  publish(file: CommitRequest): Promise<boolean>;
}

const onThisThread: Committer = { inspect: inspectDestination, publish: commitFile };
const localFolders = new Map<string, Promise<boolean>>();

/**
 * For a small file, the trip to a worker costs more than the calls made there. So a process without
 * a window makes them itself, unless the disk is of a kind that can hang. Flushes never block it.
 */
export async function committerFor(folder: string, workers: WorkerPool): Promise<Committer> {
  if (workers.callerMayBlock && (await isOnLocalDisk(folder))) return onThisThread;
  return {
    inspect: (names) => workers.quick('inspectDestination', names),
    publish: (file) => workers.quick('commitFile', file),
  };
}

function isOnLocalDisk(folder: string): Promise<boolean> {
  let isLocal = localFolders.get(folder);
  if (!isLocal) {
    if (localFolders.size >= MAX_REMEMBERED_FOLDERS) localFolders.clear();
    isLocal = statfs(folder).then(
      ({ type }) => process.platform === 'linux' && LOCAL_FILE_SYSTEMS.includes(type),
      () => false,
    );
    localFolders.set(folder, isLocal);
  }
  return isLocal;
}
