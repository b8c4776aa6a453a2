import { expect, test } from 'vitest';
import { retryWhileBusy } from '../../../main/base/fs/busy.ts';
import { traitsOf } from '../../../main/base/fs/file-systems.ts';
import { isSyncfsWorthwhile } from '../../../main/base/fs/fsync.ts';
import { isReachableFrom, parseMountInfo } from '../../../main/base/fs/mounts.ts';
import { systemError } from '../../../main/base/fs/native/calls.ts';
import { isPlaceholder } from '../../../main/base/fs/placeholders.ts';
import { findSpaceFault } from '../../../main/base/fs/space.ts';
import { withOffloadedFiles } from '../../../main/engine/backends/local/listing.ts';
import { nameOfDrive } from '../../../main/engine/tasks/copy/create.ts';

// These show Sluice's decisions, not that Windows and macOS behave as they assume.

function failing(errno: string, times: number) {
  return () => {
    if (times-- > 0) throw systemError(errno, 'rename');
    return 'renamed';
  };
}

test.each(['EPERM', 'EACCES', 'EBUSY'])('on Windows a brief %s is waited out', async (errno) => {
  expect(await retryWhileBusy('a', failing(errno, 2), 'win32')).toBe('renamed');
});

test('a file that stays open is reported as in use, and a denial on Linux at once', async () => {
  await expect(retryWhileBusy('a.pdf', failing('EPERM', 99), 'win32')).rejects.toMatchObject({
    message: expect.stringContaining('a.pdf is in use by another program'),
    retryable: true,
  });
  await expect(retryWhileBusy('a', failing('EPERM', 1), 'linux')).rejects.toThrow('EPERM');
});

test('a file is refused only where it certainly cannot fit', () => {
  const fault = (size: number, bytes: number, free: number | undefined, name: string) =>
    findSpaceFault({ path: 'f', size, bytes }, free, traitsOf(name, 'linux'))?.template.key;
  expect(fault(9, 9, 8, 'ext')).toBe('disk.noRoom');
  expect(fault(2 ** 32, 2 ** 32, 2 ** 40, 'FAT32')).toBe('disk.fileTooLarge');
  expect(fault(2 ** 32 - 1, 2 ** 32 - 1, 2 ** 40, 'FAT32')).toBeUndefined();
  expect(fault(9, 1, 8, 'ext')).toBeUndefined();
  expect(fault(9, 9, 8, 'btrfs')).toBeUndefined();
  expect(fault(9, 9, undefined, 'ext')).toBeUndefined();
});

test('no disk on Windows has modes, and only some have holes', () => {
  expect(traitsOf('NTFS', 'win32')).toMatchObject({ modes: false, holes: true, foldsCase: true });
  for (const name of ['exFAT', 'FAT32', undefined])
    expect(traitsOf(name, 'win32')).toMatchObject({ modes: false, holes: false });
});

test('syncfs is used only for many files, where it reports errors and has little else to do', () => {
  const dirty = (kib: number) => `MemTotal: 1 kB\nDirty:   ${kib} kB\nWriteback:   0 kB\n`;
  expect(isSyncfsWorthwhile(200, '5.10.0-amd64', dirty(100))).toBe(true);
  expect(isSyncfsWorthwhile(3, '6.1.0', dirty(100))).toBe(false);
  expect(isSyncfsWorthwhile(200, '5.4.0', dirty(100))).toBe(false);
  expect(isSyncfsWorthwhile(200, '6.1.0', dirty(2_000_000))).toBe(false);
  expect(isSyncfsWorthwhile(200, '6.1.0', '')).toBe(false);
});

test('a folder is found inside another through bind mounts', () => {
  const mounts = parseMountInfo(
    [
      '1 0 8:1 / / rw - ext4 /dev/sda1 rw',
      '2 1 8:1 /data/my\\040photos /mnt/view rw - ext4 /dev/sda1 rw',
      '3 1 8:17 / /data/stick rw - vfat /dev/sdb1 rw',
      '4 1 8:17 /x /mnt/x rw - vfat /dev/sdb1 rw',
    ].join('\n'),
  );
  expect(isReachableFrom('/mnt/view/new', '/data/my photos', mounts)).toBe(true);
  expect(isReachableFrom('/mnt/x', '/data', mounts)).toBe(true);
  expect(isReachableFrom('/data/my photos/a', '/mnt', mounts)).toBe(true);
  expect(isReachableFrom('/mnt/view', '/data/my', mounts)).toBe(false);
  expect(isReachableFrom('/data', '/mnt/view', mounts)).toBe(false);
});

test('a cloud placeholder is told from a sparse or a tiny file without being opened', () => {
  const empty = { size: 1e6, blocks: 0 };
  const says = (answer: boolean) => () => ({ isPlaceholder: () => answer });
  expect(isPlaceholder('f', empty, 'win32', says(true))).toBe(true);
  expect(isPlaceholder('f', empty, 'darwin', says(false))).toBe(false);
  expect(isPlaceholder('f', empty, 'linux', says(true))).toBe(false);
  expect(isPlaceholder('f', empty, 'win32', () => ({}))).toBe(true);
  expect(isPlaceholder('f', { size: 300, blocks: 0 }, 'win32', () => ({}))).toBe(false);
});

test('a file that iCloud has replaced by a stub is listed as existing', () => {
  const file = (name: string) => ({ name, kind: 'file', size: 1, mtimeMs: 1 }) as const;
  const listed = withOffloadedFiles(['.a.pdf.icloud', '.b.icloud', 'b'].map(file), '/docs/');
  expect(listed).toMatchObject([
    { name: 'a.pdf', problem: { message: expect.stringContaining('/docs/a.pdf') } },
    file('b'),
  ]);
});

test('the copy of a whole drive is named after it', () => {
  expect(['D:\\', '\\\\nas\\photos\\'].map(nameOfDrive)).toEqual(['D', 'photos']);
});
