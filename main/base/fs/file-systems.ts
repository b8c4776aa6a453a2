import { listMounts } from './mounts.ts';
import type { NameRules } from './name-rules.ts';

/** What a kind of file system can do. */
export interface FileSystemTraits extends NameRules {
  /** It stores a POSIX mode for each file. */
  modes: boolean;
  /** A write past the end of a file leaves a hole. Otherwise the gap is filled with zeros. */
  holes: boolean;
  maxFileBytes: number;
  /** It can share blocks between files. */
  clones?: true;
  /** A file can take less space than its size, so free space does not show whether it fits. */
  mayCompress?: boolean;
  /** `disk` is a local Linux file system, with stable inode numbers and a reliable `syncfs`. */
  storage: 'memory' | 'disk' | 'other';
}

const POSIX: FileSystemTraits = {
  modes: true,
  holes: true,
  maxFileBytes: Infinity,
  storage: 'other',
};
const UNKNOWN: FileSystemTraits = { ...POSIX, clones: true, mayCompress: true };
const DISK: FileSystemTraits = { ...POSIX, storage: 'disk' };
const APPLE: FileSystemTraits = { ...POSIX, foldsCase: true, foldsUnicode: true };
const WINDOWS: FileSystemTraits = { ...POSIX, modes: false, foldsCase: true, windowsNames: true };
const EXFAT: FileSystemTraits = { ...WINDOWS, holes: false };
const FAT: FileSystemTraits = { ...EXFAT, maxFileBytes: 2 ** 32 - 1 };
const NO_MODES: FileSystemTraits = { ...POSIX, modes: false, mayCompress: true };

const BY_NAME: Partial<Record<string, FileSystemTraits>> = {
  tmpfs: { ...POSIX, storage: 'memory' },
  ext: DISK,
  xfs: { ...DISK, clones: true },
  btrfs: { ...DISK, clones: true, mayCompress: true },
  f2fs: DISK,
  apfs: { ...APPLE, clones: true },
  hfs: { ...APPLE, holes: false },
  ntfs: { ...WINDOWS, mayCompress: true },
  refs: { ...WINDOWS, clones: true },
  exfat: EXFAT,
  smbfs: { ...EXFAT, mayCompress: true },
  msdos: FAT,
  // FUSE on a block device is exFAT or NTFS, and does not say which.
  fuseblk: EXFAT,
  vboxsf: NO_MODES,
  'fuse.fusefat': FAT,
  'fuse.rclone': NO_MODES,
  'fuse.gvfsd-fuse': NO_MODES,
  'fuse.vmhgfs-fuse': NO_MODES,
};

const LINUX_NAMES: Partial<Record<number, string>> = {
  0x01021994: 'tmpfs',
  0xef53: 'ext',
  0x58465342: 'xfs',
  0x9123683e: 'btrfs',
  0xf2f52010: 'f2fs',
  0x5346544e: 'ntfs',
  0x7366746e: 'ntfs',
  0x2011bab0: 'exfat',
  0x4d44: 'msdos',
  0xff534d42: 'smbfs',
  0xfe534d42: 'smbfs',
  0x786f4256: 'vboxsf',
};
const FUSE_MAGIC = 0x65735546;

/** `magic` is the type that `statfs` reports. Only the mount table tells FUSE drivers apart. */
export function linuxFileSystemName(magic: number, device: number): string | undefined {
  if (magic !== FUSE_MAGIC) return LINUX_NAMES[magic >>> 0];
  const major = (device >>> 8) & 0xfff;
  const minor = (device & 0xff) | ((device >>> 12) & 0xfff00);
  if (major !== 0) return 'fuseblk';
  return listMounts({ fresh: true }).find((mount) => mount.device === `0:${minor}`)?.type;
}

/** An unknown file system gets the traits of the platform's usual one. */
export function traitsOf(name: string | undefined, platform: string): FileSystemTraits {
  const known = BY_NAME[name?.toLowerCase().replace(/^fat\d*$/, 'msdos') ?? ''];
  if (platform === 'win32')
    return {
      ...(known ?? { ...EXFAT, mayCompress: true }),
      modes: false,
      foldsCase: true,
      windowsNames: true,
    };
  if (platform === 'darwin') return { foldsCase: true, ...(known ?? UNKNOWN), foldsUnicode: true };
  return known ?? UNKNOWN;
}
