import { closeSync, ftruncateSync, openSync, statSync, unlinkSync } from 'node:fs';
import { toNamespacedPath } from 'node:path';
import { systemError, type NativeCalls } from './calls.ts';
import { unless, type Koffi } from './posix.ts';

const GENERIC_READ = 0x80000000;
const GENERIC_READ_WRITE = 0xc0000000;
const SHARE_ALL = 7;
const OPEN_EXISTING = 3;
const FSCTL_SET_SPARSE = 0x900c4;
const FSCTL_DUPLICATE_EXTENTS_TO_FILE = 0x98344;
/** OFFLINE, RECALL_ON_OPEN and RECALL_ON_DATA_ACCESS. */
const NOT_ON_DISK = 0x1000 | 0x40000 | 0x400000;
const MAX_PATH_CHARACTERS = 32_768;
/** One call clones less than 4 GiB. */
const CLONE_STEP_BYTES = 1 << 30;

const ERRNO_BY_WINDOWS_ERROR: Partial<Record<number, string>> = {
  1: 'ENOTSUP',
  2: 'ENOENT',
  3: 'ENOENT',
  5: 'EPERM',
  17: 'EXDEV',
  19: 'EROFS',
  32: 'EBUSY',
  33: 'EBUSY',
  39: 'ENOSPC',
  50: 'ENOTSUP',
  80: 'EEXIST',
  87: 'EINVAL',
  112: 'ENOSPC',
  123: 'EILSEQ',
  183: 'EEXIST',
  206: 'ENAMETOOLONG',
};

export function windowsCalls(koffi: Koffi): NativeCalls {
  const kernel32 = koffi.load('kernel32.dll');
  const lastError = kernel32.func('uint __stdcall GetLastError()') as () => number;
  /** The bound function throws when it returns `failure`. */
  const bind = (name: string, result: string, parameters: string, failure = 0) => {
    const bound = kernel32.func('__stdcall', name, result, parameters.split(', '));
    return (...args: unknown[]): number => {
      const value = Number(bound(...args));
      if (value !== failure) return value;
      throw systemError(ERRNO_BY_WINDOWS_ERROR[lastError()] ?? 'UNKNOWN', name);
    };
  };
  const moveFile = bind('MoveFileExW', 'int', 'str16, str16, uint');
  const attributesOf = bind('GetFileAttributesW', 'int', 'str16', -1);
  const open = bind('CreateFileW', 'intptr', 'str16, uint, uint, void *, uint, uint, intptr', -1);
  const close = bind('CloseHandle', 'int', 'intptr');
  const ioControl = bind(
    'DeviceIoControl',
    'int',
    'intptr, uint, void *, uint, void *, uint, void *, void *',
  );
  const volumePathOf = bind('GetVolumePathNameW', 'int', 'str16, void *, uint');
  const volumeInformation = bind(
    'GetVolumeInformationW',
    'int',
    'void *, void *, uint, void *, void *, void *, void *, uint',
  );

  function withHandle(path: string, access: number, use: (handle: number) => void): void {
    const handle = open(toNamespacedPath(path), access, SHARE_ALL, null, OPEN_EXISTING, 0, 0);
    try {
      use(handle);
    } finally {
      close(handle);
    }
  }

  function control(handle: number, code: number, input: Uint8Array | BigInt64Array): void {
    ioControl(handle, code, input, input.byteLength, null, 0, Buffer.alloc(4), null);
  }

  /** ReFS clones whole clusters. If `blockBytes` is not their size, the call fails. */
  function duplicateExtents(
    source: number,
    target: number,
    size: number,
    blockBytes: number,
  ): void {
    for (let position = 0; position < size; position += CLONE_STEP_BYTES) {
      const length =
        Math.ceil(Math.min(CLONE_STEP_BYTES, size - position) / blockBytes) * blockBytes;
      const request = BigInt64Array.from([source, position, position, length], BigInt);
      control(target, FSCTL_DUPLICATE_EXTENTS_TO_FILE, request);
    }
  }

  return {
    renameNoReplace: (from, to) =>
      unless(
        'EEXIST',
        false,
        () => moveFile(toNamespacedPath(from), toNamespacedPath(to), 0) !== 0,
      ),
    setSparse: (path, isSparse) =>
      withHandle(path, GENERIC_READ_WRITE, (handle) =>
        control(handle, FSCTL_SET_SPARSE, Uint8Array.of(Number(isSparse))),
      ),
    clone(from, to) {
      const { size, blksize } = statSync(from);
      const descriptor = openSync(to, 'wx');
      try {
        ftruncateSync(descriptor, size);
        withHandle(from, GENERIC_READ, (source) =>
          withHandle(to, GENERIC_READ_WRITE, (target) =>
            duplicateExtents(source, target, size, blksize),
          ),
        );
      } catch (error) {
        unlinkSync(to);
        throw error;
      } finally {
        closeSync(descriptor);
      }
    },
    fileSystemName(path) {
      const root = Buffer.alloc(MAX_PATH_CHARACTERS * 2);
      const name = Buffer.alloc(128);
      volumePathOf(toNamespacedPath(path), root, MAX_PATH_CHARACTERS);
      volumeInformation(root, null, 0, null, null, null, name, name.length / 2);
      return name.toString('utf16le').split('\0')[0] ?? '';
    },
    isPlaceholder: (path) => (attributesOf(toNamespacedPath(path)) & NOT_ON_DISK) !== 0,
  };
}
