import { resolve } from 'node:path';
import { folderFor as chosenFolder, type FileLooks } from '../../../../shared/categories.ts';
import type { Settings } from '../../../../shared/settings.ts';

/** The folder for a download whose user chose none, in the form that tasks store. */
export function folderFor(file: FileLooks, settings: Settings): string {
  return resolve(chosenFolder(file, settings));
}
