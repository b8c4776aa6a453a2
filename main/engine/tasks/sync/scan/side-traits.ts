import type { Side, SyncSetup } from '../../../../../shared/sync.ts';
import { SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import { commonShift } from '../plan/file-times.ts';
import type { Baseline, SideTraits } from '../plan/steps.ts';
import { writtenSides } from '../roots.ts';
import type { ScannedRoot } from './scan-roots.ts';

export async function sideTraits(
  side: Side,
  setup: SyncSetup,
  root: ScannedRoot & { rolledBack: boolean },
  baseline: Baseline,
  signal: AbortSignal,
): Promise<SideTraits> {
  const { location, scan, rolledBack } = root;
  const { setsTimes, timePrecisionMs, modes, windowsNames } = location.capabilities;
  const isLocal = location.localRoot !== undefined;
  const folds = writtenSides(setup).includes(side) && (await foldsCase(root, signal));
  return {
    ...{ setsTimes, timePrecisionMs, isLocal, rolledBack },
    foldsCase: folds,
    // A FUSE driver hides its format. On Linux, one that folds case is all but surely FAT or NTFS.
    windowsNames: windowsNames === true || (isLocal && folds && process.platform === 'linux'),
    // FAT has no ctime. On Windows it cannot be told from NTFS, which has one.
    hasChangeTimes: isLocal && (modes === true || process.platform === 'win32'),
    // In a two-way pair, one file that is an hour later is more safely taken for an edit.
    shiftMs: commonShift(side, scan, baseline, setup.mode === 'two-way' ? 2 : 1),
  };
}

/** Where the back end does not know, it looks up a name that exists, in another case. */
async function foldsCase(
  { location, marker, top }: ScannedRoot,
  signal: AbortSignal,
): Promise<boolean> {
  if (location.capabilities.foldsCase !== undefined) return location.capabilities.foldsCase;
  const folders = top.rest.map(({ name }) => name);
  const names = new Set(marker === null ? folders : [SLUICE_FOLDER, ...folders]);
  for (const name of names) {
    const upperCase = name.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    if (!names.has(upperCase)) return (await location.stat(upperCase, signal)) !== null;
  }
  return false;
}
