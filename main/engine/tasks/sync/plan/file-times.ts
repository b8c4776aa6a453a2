import type { Side } from '../../../../../shared/sync.ts';
import type { Entry } from '../../../backends/location.ts';
import { linesOf, unpackEntry } from '../scan/packed-entries.ts';
import type { Scan } from '../scan/scan.ts';
import type { Baseline, SideTraits } from './steps.ts';

const HOUR_MS = 3_600_000;
/** FAT stores times in 2 s steps. */
const FAT_STEP_MS = 2000;
/** The kernel's clock for file times moves in ticks no longer than this. */
const TICK_MS = 20;
const SAMPLE_SIZE = 200;

/** Recorded in place of a revision where a further edit might have left the time as it is. */
const TOO_FRESH = 'unsure';

/**
 * How likely it is that a file was edited. `doubtful` has a harmless explanation, such as a rounded
 * time or a chmod. `suspected` has none: the ctime moved, although size and time are the same.
 */
export const CHANGE = { none: 0, doubtful: 1, suspected: 2, certain: 3 } as const;

export function changeSince(was: Entry | undefined, now: Entry, side: SideTraits): number {
  if (was?.kind !== now.kind || was.size !== now.size || was.linkTarget !== now.linkTarget)
    return CHANGE.certain;
  if (now.kind === 'link') return CHANGE.none;
  const movedMs = now.mtimeMs - was.mtimeMs;
  if (movedMs === 0) {
    const sameRevision = was.revision === undefined || was.revision === now.revision;
    // Files that were written in one instant differ in nothing else. FAT's ids last for one mount.
    const sameFile = was.name === now.name && (was.id === now.id || side.windowsNames);
    if (sameRevision && sameFile) return CHANGE.none;
    return mayHideEdit(was, now, side) ? CHANGE.suspected : CHANGE.doubtful;
  }
  const offMs = Math.abs(movedMs - side.shiftMs);
  // A time that was read back from the cache is rounded once the disk is mounted again.
  const rounded = offMs < FAT_STEP_MS && isFatTime(now.mtimeMs) && !isFatTime(was.mtimeMs);
  return offMs < 1 || rounded ? CHANGE.doubtful : CHANGE.certain;
}

function mayHideEdit(was: Entry, now: Entry, { hasChangeTimes }: SideTraits): boolean {
  if (was.hash && now.hash) return was.hash.hex !== now.hash.hex;
  if (!hasChangeTimes || typeof was.revision !== 'number' || was.revision === now.revision)
    return false;
  // Each of these moves the ctime too.
  const isLinked = (was.hardLinks ?? now.hardLinks) !== undefined;
  const isInCloud = was.placeholder ?? now.placeholder;
  return was.name === now.name && was.mode === now.mode && !isLinked && !isInCloud;
}

function isFatTime(mtimeMs: number): boolean {
  return mtimeMs % FAT_STEP_MS === 0;
}

/** Whether a FAT or exFAT disk could have rounded one time to the other. */
export function isRoundedTime(exactMs: number, storedMs: number): boolean {
  const stepMs = isFatTime(storedMs) ? FAT_STEP_MS : 10;
  return storedMs % stepMs === 0 && exactMs % stepMs !== 0 && Math.abs(exactMs - storedMs) < stepMs;
}

function wholeHours(ms: number): number {
  return Math.abs(ms) > 24 * HOUR_MS ? 0 : Math.round(ms / HOUR_MS) * HOUR_MS;
}

/** Whether one time could be the other, as a coarse disk or another time zone would give it. */
export function couldBeOneTime(a: number, b: number): boolean {
  const offMs = Math.abs(a - b - wholeHours(a - b));
  if (a % 1000 === 0 || b % 1000 === 0) return offMs < FAT_STEP_MS;
  // exFAT's steps are 10 ms.
  return offMs < (a % 10 === 0 || b % 10 === 0 ? 10 : 1);
}

export function isNewer(a: number, b: number, precisionMs: number): boolean {
  return a - b >= (isFatTime(a) ? Math.max(FAT_STEP_MS, precisionMs) : precisionMs);
}

/** Whether the file is older than its record. A recorded time in the future proves nothing. */
export function wentBack(
  was: Entry | undefined,
  now: Entry | undefined,
  { shiftMs }: SideTraits,
  scannedAt: number,
): boolean {
  if (was?.kind !== 'file' || now?.kind !== 'file' || was.mtimeMs > scannedAt) return false;
  return now.mtimeMs - shiftMs < was.mtimeMs && !couldBeOneTime(now.mtimeMs, was.mtimeMs);
}

/** The entry as it should be recorded, given that it was read some time after `scannedAt`. */
export function asRecorded(entry: Entry, scannedAt: number, side: SideTraits): Entry {
  const { revision, mtimeMs } = entry;
  // A real ctime would show any further edit. Disks without one give the mtime or a fixed old date.
  // A real one lies before the mtime in a copy of a file whose time FAT rounded up.
  const hasOwnCtime =
    typeof revision === 'number' &&
    (side.hasChangeTimes ? revision !== mtimeMs : revision > mtimeMs);
  if (hasOwnCtime) return entry;
  const stepMs = mtimeMs % 1000 === 0 ? FAT_STEP_MS : TICK_MS;
  const fresh = mtimeMs > scannedAt - stepMs && mtimeMs < Date.now() + stepMs;
  return fresh && side.setsTimes && entry.kind === 'file'
    ? { ...entry, revision: TOO_FRESH }
    : entry;
}

/** The whole hours by which most of a sample of the side's files have moved, or 0. */
export function commonShift(
  side: Side,
  scan: Scan,
  baseline: Baseline,
  leastFiles: number,
): number {
  const shifts = new Map<number, number>();
  const sample = (packed: string): Entry[] => {
    const entries: Entry[] = [];
    for (const line of linesOf(packed)) if (entries.push(unpackEntry(line)) === SAMPLE_SIZE) break;
    return entries;
  };
  let sampled = 0;
  let foldersLeft = SAMPLE_SIZE;
  for (const [path, listing] of scan) {
    if (!('files' in listing) || listing.fileCount === 0) continue;
    const was = sample(baseline.get(path)?.[side] ?? '');
    const times = new Map(was.map(({ name, mtimeMs }) => [name, mtimeMs]));
    for (const { name, mtimeMs } of times.size > 0 ? sample(listing.files) : []) {
      const before = times.get(name);
      if (before === undefined) continue;
      const shift = couldBeOneTime(mtimeMs, before) ? wholeHours(mtimeMs - before) : 0;
      shifts.set(shift, (shifts.get(shift) ?? 0) + 1);
      sampled++;
    }
    if (sampled >= SAMPLE_SIZE || --foldersLeft === 0) break;
  }
  return [...shifts].find(([, files]) => files >= leastFiles && files * 2 >= sampled)?.[0] ?? 0;
}
