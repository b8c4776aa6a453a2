import { chmodSync } from 'node:fs';
import type { NativeCalls } from './calls.ts';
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

const RENAME_EXCL = 4;
const CLONE_NOFOLLOW = 1;
const CLONE_NOOWNERCOPY = 2;
const SF_DATALESS = 0x40000000;
const STATFS = { bytes: 2168, typeName: 72, typeNameBytes: 16 };
const STAT = { bytes: 144, flags: 116 };

export function darwinCalls(koffi: Koffi): NativeCalls {
  const bind = libcBinder(koffi);
  // On Intel, the plain names fill in older structures.
  const suffix = process.arch === 'x64' ? '$INODE64' : '';
  const statfs = bind(`statfs${suffix}`, 'int', ['str', 'void *']);
  const lstat = bind(`lstat${suffix}`, 'int', ['str', 'void *']);
  const rename = bind('renamex_np', 'int', ['str', 'str', 'uint']);
  const clonefile = bind('clonefile', 'int', ['str', 'str', 'uint']);
  const list = bind('flistxattr', 'int64', ['int', 'void *', 'size_t', 'int']);
  const attributeParameters = ['int', 'void *', 'void *', 'size_t', 'uint', 'int'];
  const get = bind('fgetxattr', 'int64', attributeParameters);
  const set = bind('fsetxattr', 'int', attributeParameters);
  return {
    renameNoReplace: (from, to) =>
      unless('EEXIST', false, () => {
        rename(cPath(from), cPath(to), RENAME_EXCL);
        return true;
      }),
    nextData: dataFinder(bind('lseek', 'int64', ['int', 'int64', 'int']), { data: 4, hole: 3 }),
    clone(from, to) {
      clonefile(cPath(from), cPath(to), CLONE_NOFOLLOW | CLONE_NOOWNERCOPY);
      chmodSync(to, 0o600);
    },
    listAttributes: (descriptor) =>
      splitNames(readSized((buffer, size) => list(descriptor, buffer, size, 0))),
    getAttribute: (descriptor, name) =>
      readSized((buffer, size) => get(descriptor, cName(name), buffer, size, 0, 0)),
    setAttribute: (descriptor, name, value) =>
      void set(descriptor, cName(name), value, value.length, 0, 0),
    fileSystemName(path) {
      const result = Buffer.alloc(STATFS.bytes);
      statfs(cPath(path), result);
      const { typeName, typeNameBytes } = STATFS;
      return result.toString('latin1', typeName, typeName + typeNameBytes).split('\0')[0] ?? '';
    },
    isPlaceholder(path) {
      const result = Buffer.alloc(STAT.bytes);
      lstat(cPath(path), result);
      return (result.readUInt32LE(STAT.flags) & SF_DATALESS) !== 0;
    },
  };
}
