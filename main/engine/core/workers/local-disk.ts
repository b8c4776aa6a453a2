import { statfs } from 'node:fs/promises';

/** Linux's numbers for tmpfs, ext2 to ext4, XFS, Btrfs, F2FS, ZFS and overlayfs. */
const LOCAL_FILE_SYSTEMS = [
  0x01021994, 0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0x794c7630,
];
const MAX_REMEMBERED_FOLDERS = 1000;

const localFolders = new Map<string, Promise<boolean>>();

/** False if no folder is named. */
export async function areOnLocalDisks(folders: string[]): Promise<boolean> {
  for (const folder of folders) if (!(await isOnLocalDisk(folder))) return false;
  return folders.length > 0;
}

/** False for network and FUSE file systems, where any call can hang, and when in doubt. */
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
