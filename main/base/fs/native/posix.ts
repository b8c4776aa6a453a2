import { constants } from 'node:os';
import type KoffiModule from 'koffi';
import { rawPath } from '../raw-names.ts';
import { systemError, type NativeCalls } from './calls.ts';

export type Koffi = typeof KoffiModule;
type Argument = number | bigint | string | Buffer | BigInt64Array | null;
type CFunction = (...args: Argument[]) => number;

const EMPTY = Buffer.alloc(0);

/** A path for a `const char *`. A buffer needs its own terminator. */
export function cPath(path: string): string | Buffer {
  const raw = rawPath(path);
  return typeof raw === 'string' ? raw : Buffer.concat([raw, Buffer.of(0)]);
}

export function cName(name: string): Buffer {
  return Buffer.from(`${name}\0`, 'latin1');
}

/** Binds functions of the C library. Each throws on -1, and throws ENOSYS if it does not exist. */
export function libcBinder(koffi: Koffi) {
  const libc = koffi.load(null);
  return (name: string, result: string, parameters: string[]): CFunction => {
    let bound: ((...args: Argument[]) => number | bigint) | undefined;
    return (...args) => {
      try {
        bound ??= libc.func(name, result, parameters) as CFunction;
      } catch {
        throw systemError('ENOSYS', name);
      }
      for (;;) {
        const value = Number(bound(...args));
        if (value !== -1) return value;
        const errno = koffi.errno();
        if (errno !== constants.errno.EINTR) throw systemError(errno, name);
      }
    };
  };
}

/** Returns `fallback` where the call fails with the expected error. */
export function unless<T>(code: string, fallback: T, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === code) return fallback;
    throw error;
  }
}

export function dataFinder(
  lseek: CFunction,
  whence: { data: number; hole: number },
): NonNullable<NativeCalls['nextData']> {
  return (descriptor, position) =>
    unless('ENXIO', null, () => {
      const start = lseek(descriptor, position, whence.data);
      return { start, end: lseek(descriptor, start, whence.hole) };
    });
}

/** For calls that return the size needed when they are given no buffer. */
export function readSized(call: (buffer: Buffer | null, size: number) => number): Buffer {
  const size = call(null, 0);
  if (size === 0) return EMPTY;
  const buffer = Buffer.alloc(size);
  return buffer.subarray(0, call(buffer, size));
}

export function splitNames(list: Buffer): string[] {
  return list.length === 0 ? [] : list.toString('latin1').split('\0').slice(0, -1);
}
