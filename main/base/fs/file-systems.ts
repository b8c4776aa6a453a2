import type { NameRules } from './name-rules.ts';

/** What a kind of file system can do. */
export interface FileSystemTraits extends NameRules {
  /** It stores a POSIX mode for each file, and keeps inode numbers stable. */
  modes: boolean;
  /** A write past the end of a file leaves a hole. Otherwise the gap is filled with zeros. */
  holes: boolean;
  maxFileBytes: number;
  /** `disk` is a Linux file system whose calls cannot hang, and on which `syncfs` is reliable. */
  storage: 'memory' | 'disk' | 'other';
}

const POSIX: FileSystemTraits = {
  modes: true,
  holes: true,
  maxFileBytes: Infinity,
  storage: 'other',
};
const NTFS: FileSystemTraits = { ...POSIX, modes: false, foldsCase: true, windowsNames: true };
const EXFAT: FileSystemTraits = { ...NTFS, holes: false };
const DISK: FileSystemTraits = { ...POSIX, storage: 'disk' };

const BY_NAME: Partial<Record<string, FileSystemTraits>> = {
  tmpfs: { ...POSIX, storage: 'memory' },
  ext: DISK,
  xfs: DISK,
  btrfs: DISK,
  f2fs: DISK,
  zfs: POSIX,
  overlay: DISK,
  apfs: { ...POSIX, foldsCase: true, foldsUnicode: true },
  hfs: { ...POSIX, holes: false, foldsCase: true, foldsUnicode: true },
  ntfs: NTFS,
  refs: NTFS,
  exfat: EXFAT,
  // FUSE on a block device is exFAT or NTFS, and does not say which.
  fuseblk: EXFAT,
  smbfs: EXFAT,
  msdos: { ...EXFAT, maxFileBytes: 2 ** 32 - 1 },
  vboxsf: { ...POSIX, modes: false },
};

const LINUX_NAMES: Partial<Record<number, string>> = {
  0x01021994: 'tmpfs',
  0xef53: 'ext',
  0x58465342: 'xfs',
  0x9123683e: 'btrfs',
  0xf2f52010: 'f2fs',
  0x2fc12fc1: 'zfs',
  0x794c7630: 'overlay',
  0x5346544e: 'ntfs',
  0x7366746e: 'ntfs',
  0x2011bab0: 'exfat',
  0x4d44: 'msdos',
  0xff534d42: 'smbfs',
  0xfe534d42: 'smbfs',
  0x786f4256: 'vboxsf',
};
const FUSE_MAGIC = 0x65735546;

/** `magic` is the type that `statfs` reports. */
export function linuxFileSystemName(magic: number, device: number): string | undefined {
  if (magic !== FUSE_MAGIC) return LINUX_NAMES[magic >>> 0];
  const isBlockDevice = (Math.floor(device / 256) & 0xfff) !== 0;
  return isBlockDevice ? 'fuseblk' : undefined;
}

/** An unknown file system gets the traits of the platform's usual one. */
export function traitsOf(name: string | undefined, platform: string): FileSystemTraits {
  const known = BY_NAME[name?.toLowerCase().replace(/^fat\d*$/, 'msdos') ?? ''];
  if (platform === 'win32')
    return { ...(known ?? EXFAT), modes: false, foldsCase: true, windowsNames: true };
  if (platform === 'darwin') return { foldsCase: true, ...(known ?? POSIX), foldsUnicode: true };
  return known ?? POSIX;
}
