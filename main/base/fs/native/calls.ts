import { constants } from 'node:os';

/** An extended attribute. Its name is Latin-1 text, so that any bytes survive. */
export type Attribute = [name: string, value: Buffer];

/**
 * System calls that Node lacks. Any of them may be missing, and each caller has a plain-Node
 * fallback. They block, and they throw errors with a `code`, as `node:fs` does.
 */
export interface NativeCalls {
  /** Flushes the whole file system that holds the file. */
  syncfs?(descriptor: number): Promise<void>;
  /** Returns false if `to` exists. */
  renameNoReplace?(from: string, to: string): boolean;
  /** Copies inside the kernel, to the same position. Returns how many bytes; 0 at the end. */
  copyRange?(from: number, to: number, position: number, length: number): number;
  /** Starts writing a range to the disk, without waiting. A length of 0 means up to the end. */
  startWriteback?(descriptor: number, position: number, length: number): void;
  /** Reserves space without changing the file's size. */
  preallocate?(descriptor: number, size: number): void;
  /** The first range at or after `position` that is no hole. Null if only a hole follows. */
  nextData?(descriptor: number, position: number): { start: number; end: number } | null;
  /** Creates `to` as a private file that shares the blocks of `from`. */
  clone?(from: string, to: string): void;
  /** Only on Windows, where a file has no holes unless it is marked. */
  setSparse?(path: string, isSparse: boolean): void;
  listAttributes?(descriptor: number): string[];
  getAttribute?(descriptor: number, name: string): Buffer;
  setAttribute?(descriptor: number, name: string, value: Buffer): void;
  /** Such as `apfs` or `NTFS`. Linux does not need it. */
  fileSystemName?(path: string): string;
  /** Whether the content is in the cloud, so that reading it would download it. */
  isPlaceholder?(path: string): boolean;
}

/** Keeps the name that Node would give the error number. */
export function systemError(errno: number | string, call: string): NodeJS.ErrnoException {
  const known = Object.entries(constants.errno).find(([, number]) => number === errno)?.[0];
  const code = typeof errno === 'string' ? errno : (known ?? 'UNKNOWN');
  return Object.assign(new Error(`${code}: ${call}`), { code, syscall: call });
}
