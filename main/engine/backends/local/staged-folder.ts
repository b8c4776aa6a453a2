import { lstatSync, mkdirSync, rmdirSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { hasErrno } from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { renameEntryIfFree } from '../../../base/fs/rename.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import { targetChanged, type NewFolder } from '../file-job.ts';
import type { Staging } from './staging.ts';

// These block, so they run in workers. All paths are absolute.

/** A rename could put a file beyond the longest path that the system can open. */
const MAX_PATH_LENGTH = 1000;

/** A new folder that is filled under a temporary name, so that one rename publishes all its files. */
export class StagedFolder {
  readonly target: NewFolder;
  readonly #via: string;

  private constructor(target: NewFolder, via: string) {
    this.target = target;
    this.#via = via;
  }

  /** Undefined if the folder exists by now, or would not be the same if it were made at `via`. */
  static create(target: NewFolder, via: string, staging: Staging): StagedFolder | undefined {
    const { path } = target;
    if (path.length > MAX_PATH_LENGTH || lstatSync(rawPath(path), { throwIfNoEntry: false }))
      return undefined;
    // Other file systems may change a file's time or id when its folder is renamed.
    if (volumeTraits(dirname(via)).storage === 'other') return undefined;
    if (staging.partPathFor(via, path) !== via) return undefined;
    mkdirSync(rawPath(via), modeOf(target));
    return new StagedFolder(target, via);
  }

  partPathFor(to: string): string {
    return this.#via + to.slice(to.lastIndexOf(sep));
  }

  /** Returns false, and changes nothing, if the name has been taken. */
  publish(): boolean {
    return renameEntryIfFree(this.#via, this.target.path);
  }

  /** Call it once the folder is empty. */
  remove(): void {
    try {
      rmdirSync(rawPath(this.#via));
    } catch {
      // The next run clears it.
    }
  }
}

function modeOf({ mode = 0o777 }: NewFolder): number {
  return (mode & 0o777) | 0o700;
}

/** A folder that is already there is fine, but a link is not. */
export function makeFolderInPlace(folder: NewFolder): void {
  try {
    mkdirSync(rawPath(folder.path), modeOf(folder));
  } catch (error) {
    if (!hasErrno(error, 'EEXIST')) throw error;
    if (!lstatSync(rawPath(folder.path)).isDirectory()) throw targetChanged(folder.path);
  }
}
