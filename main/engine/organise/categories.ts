import type { Settings } from '../../../shared/settings.ts';

/** The folder for a download whose user chose none. */
export function folderFor(_file: { name: string; host: string }, settings: Settings): string {
  return settings.downloadDir;
}
