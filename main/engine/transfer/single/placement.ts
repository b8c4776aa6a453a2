import { removeFile } from '../../../base/fs/busy.ts';
import type { ExistingFile } from '../../../base/fs/commit.ts';

/** Where a task's one file goes. It is stored before anything is written there. */
export interface Placement {
  path: string;
  partPath: string;
  /** The ctime of the file that the user chose to replace. */
  replacesCtimeMs: number | null;
  /** The mode of that file, which its replacement keeps. */
  mode?: number | undefined;
  /** Set while the partial file is on its way here from another folder. */
  movedFrom?: string | undefined;
  /** The time and size that the finished file gets, by which it is recognised after a crash. */
  stamp: { mtimeMs: number; size: number | null };
}

export interface HasPlacement {
  placement: Placement;
}

export async function removePart({
  partPath,
  movedFrom,
}: Pick<Placement, 'partPath' | 'movedFrom'>): Promise<void> {
  for (const path of [partPath, movedFrom ?? []].flat()) await removeFile(path);
}

export function hasStamp(file: ExistingFile, { stamp, replacesCtimeMs }: Placement): boolean {
  // FAT and some network shares keep times in steps of up to 2 s.
  const toleranceMs = file.mtimeMs % 10 === 0 ? 2000 : 1;
  return (
    file.isFile &&
    file.ctimeMs !== replacesCtimeMs &&
    file.size === stamp.size &&
    Math.abs(file.mtimeMs - stamp.mtimeMs) < toleranceMs
  );
}
