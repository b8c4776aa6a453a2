import { closeSync, constants, openSync, readFileSync, writeFileSync } from 'node:fs';
import { hasErrno, isUnsupported } from './errors.ts';
import { ZONE_STREAM } from './mark-of-the-web.ts';
import type { Attribute } from './native/calls.ts';
import { nativeCalls } from './native/load.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers.

const ACCESS_ACL = 'system.posix_acl_access';
const DEFAULT_ACL = 'system.posix_acl_default';
/** Linux's other namespaces hold security labels and capabilities, which belong to one place. */
const COPIED_ON_LINUX = /^user\.|^system\.posix_acl_access$/;
const NOT_COPIED_ON_MACOS = /^com\.apple\.(decmpfs|rootless|macl|provenance|system\.)/;

export interface OpenFile {
  descriptor: number;
  path: string;
}

function isCopied(name: string): boolean {
  return process.platform === 'linux'
    ? COPIED_ON_LINUX.test(name)
    : !NOT_COPIED_ON_MACOS.test(name);
}

export function hasAcl(attributes: Attribute[]): boolean {
  return attributes.some(([name]) => name === ACCESS_ACL);
}

function isAbsent(error: unknown): boolean {
  return isUnsupported(error) || hasErrno(error, 'ENODATA', 'ENOENT', 'EPERM', 'EACCES');
}

/** The extended attributes that a copy keeps. On Windows that is the Mark of the Web. */
export function readAttributes({ descriptor, path }: OpenFile): Attribute[] {
  const native = nativeCalls();
  try {
    if (process.platform === 'win32') return [[ZONE_STREAM, readFileSync(path + ZONE_STREAM)]];
    return (native.listAttributes?.(descriptor) ?? [])
      .filter(isCopied)
      .map((name) => [name, native.getAttribute?.(descriptor, name) ?? Buffer.alloc(0)]);
  } catch (error) {
    if (process.platform === 'win32' || isAbsent(error)) return [];
    throw error;
  }
}

/**
 * Sets what the target can hold, and returns the mode that is then safe. The group bits of a file
 * with an ACL are its mask, and without the ACL they would open the file to the owning group.
 */
export function writeAttributes(
  { descriptor, path }: OpenFile,
  attributes: Attribute[],
  mode: number | undefined,
): number | undefined {
  if (attributes.length === 0) return mode;
  let safeMode = mode;
  // The ACL goes last, since it sets the mode, and a read-only file takes no attributes.
  const isAcl = ([name]: Attribute): number => Number(name === ACCESS_ACL);
  for (const [name, value] of attributes.toSorted((a, b) => isAcl(a) - isAcl(b))) {
    try {
      if (name === ZONE_STREAM) writeFileSync(path + name, value);
      else nativeCalls().setAttribute?.(descriptor, name, value);
    } catch (error) {
      // ext4 answers ENOSPC for a value that is larger than a block.
      if (!isAbsent(error) && !hasErrno(error, 'ENOSPC', 'E2BIG', 'ERANGE', 'EILSEQ')) throw error;
      if (name === ACCESS_ACL && mode !== undefined) safeMode = mode & ~0o070;
    }
  }
  return safeMode;
}

export function withOpenEntry<T>(path: string, use: (file: OpenFile) => T): T {
  const descriptor = openSync(rawPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return use({ descriptor, path });
  } finally {
    closeSync(descriptor);
  }
}

/** The ACL that a folder hands to new files, as text to compare. Empty if it has none. */
export function defaultAclOf(folder: string): string {
  if (process.platform !== 'linux') return '';
  const native = nativeCalls();
  try {
    return withOpenEntry(folder, ({ descriptor }) =>
      native.listAttributes?.(descriptor).includes(DEFAULT_ACL)
        ? (native.getAttribute?.(descriptor, DEFAULT_ACL).toString('hex') ?? '')
        : '',
    );
  } catch (error) {
    if (isAbsent(error)) return '';
    throw error;
  }
}
