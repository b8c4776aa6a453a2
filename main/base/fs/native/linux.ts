import { closeSync, constants, openSync, unlinkSync } from 'node:fs';
import { rawPath } from '../raw-names.ts';
import { systemError, type NativeCalls } from './calls.ts';
import {
  cName,
  cPath,
  dataFinder,
  libcBinder,
  readSized,
  splitNames,
  unless,
  type Koffi,
} from './posix.ts';

const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
const SYNC_FILE_RANGE_WRITE = 2;
const FALLOC_FL_KEEP_SIZE = 1;
const FICLONE = 0x40049409;

export function linuxCalls(koffi: Koffi): NativeCalls {
  // Offsets and request numbers differ on other processors.
  if (!['x64', 'arm64'].includes(process.arch)) return {};
  const bind = libcBinder(koffi);
  const renameat2 = bind('renameat2', 'int', ['int', 'str', 'int', 'str', 'uint']);
  const copyFileRange = bind('copy_file_range', 'int64', [
    ...['int', 'void *', 'int', 'void *'],
    ...['size_t', 'uint'],
  ]);
  const syncFileRange = bind('sync_file_range', 'int', ['int', 'int64', 'int64', 'uint']);
  const fallocate = bind('fallocate', 'int', ['int', 'int', 'int64', 'int64']);
  const ioctl = bind('ioctl', 'int', ['int', 'ulong', 'long']);
  const list = bind('flistxattr', 'int64', ['int', 'void *', 'size_t']);
  const get = bind('fgetxattr', 'int64', ['int', 'void *', 'void *', 'size_t']);
  const set = bind('fsetxattr', 'int', ['int', 'void *', 'void *', 'size_t', 'int']);
  const syncfs = koffi.load(null).func('syncfs', 'int', ['int']);
  return {
    syncfs: (descriptor) =>
      new Promise((resolve, reject) => {
        syncfs.async(descriptor, (error: Error | null, result: number) => {
          if (!error && result === 0) resolve();
          else reject(error ?? systemError(koffi.errno(), 'syncfs'));
        });
      }),
    renameNoReplace: (from, to) =>
      unless('EEXIST', false, () => {
        renameat2(AT_FDCWD, cPath(from), AT_FDCWD, cPath(to), RENAME_NOREPLACE);
        return true;
      }),
    copyRange(from, to, position, length) {
      const offset = (): BigInt64Array => BigInt64Array.of(BigInt(position));
      return copyFileRange(from, offset(), to, offset(), length, 0);
    },
    startWriteback: (descriptor, position, length) =>
      void syncFileRange(descriptor, position, length, SYNC_FILE_RANGE_WRITE),
    preallocate: (descriptor, size) => void fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, size),
    nextData: dataFinder(bind('lseek', 'int64', ['int', 'int64', 'int']), { data: 3, hole: 4 }),
    clone(from, to) {
      const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = constants;
      const source = openSync(rawPath(from), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
      let target: number | undefined;
      try {
        ioctl((target = openSync(rawPath(to), 'wx', 0o600)), FICLONE, source);
      } catch (error) {
        if (target !== undefined) unlinkSync(rawPath(to));
        throw error;
      } finally {
        closeSync(source);
        if (target !== undefined) closeSync(target);
      }
    },
    listAttributes: (descriptor) =>
      splitNames(readSized((buffer, size) => list(descriptor, buffer, size))),
    getAttribute: (descriptor, name) =>
      readSized((buffer, size) => get(descriptor, cName(name), buffer, size)),
    setAttribute: (descriptor, name, value) =>
      void set(descriptor, cName(name), value, value.length, 0),
  };
}
