import type { Stats } from 'node:fs';
import { nativeCalls } from './native/load.ts';

/** NTFS keeps a file of up to about this size in its index, where it takes no blocks. */
const RESIDENT_BYTES = 1024;
const ICLOUD_STUB = /^\.(.+)\.icloud$/s;

/** Whether a file's content is only in the cloud, as with OneDrive or iCloud. It opens nothing. */
export function isPlaceholder(
  path: string,
  { size, blocks }: Pick<Stats, 'size' | 'blocks'>,
  platform: string = process.platform,
  getNative = nativeCalls,
): boolean {
  if ((platform !== 'win32' && platform !== 'darwin') || blocks * 512 >= size) return false;
  try {
    return getNative().isPlaceholder?.(path) ?? (blocks === 0 && size > RESIDENT_BYTES);
  } catch {
    return false;
  }
}

/** Before macOS 14, iCloud replaces an offloaded `NAME` by `.NAME.icloud`. Returns that `NAME`. */
export function offloadedName(name: string): string | undefined {
  return ICLOUD_STUB.exec(name)?.[1];
}
