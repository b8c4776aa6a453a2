import type { ErrorCode, ErrorInfo } from '../../../../../shared/errors.ts';
import {
  otherSide,
  SIDES,
  type Both,
  type RowChoice,
  type Side,
} from '../../../../../shared/sync.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Scan } from '../scan/scan.ts';
import { couldBeOneTime } from './file-times.ts';
import { canHold } from './names.ts';
import { pathOn, type FolderNode, type Rules, type EntryPair, type Subject } from './steps.ts';

export function choiceFor(subject: Subject, { choices }: Rules): RowChoice | undefined {
  if (choices.size === 0) return undefined;
  return choices.get(pathOn(subject, 'left')) ?? choices.get(pathOn(subject, 'right'));
}

export function problem(code: ErrorCode, message: string): ErrorInfo {
  return { code, message, retryable: false };
}

/** Why a name must be left alone. What cannot be read is never taken as deleted. */
export function obstacleTo(
  subject: Subject,
  scans: Both<Scan>,
  { sides, mode }: Rules,
): { side: Side; error?: ErrorInfo } | undefined {
  if (mode === 'update' && !subject.left) return undefined;
  for (const side of SIDES) {
    const entry = subject[side];
    if (!entry) continue;
    const other = otherSide(side);
    const listing = entry.kind === 'folder' ? scans[side].get(pathOn(subject, side)) : undefined;
    const error = entry.problem ?? (listing && 'code' in listing ? listing : undefined);
    if (error) return { side, error };
    if (entry.kind === 'other') {
      if ((subject[other]?.kind ?? 'other') === 'other') return { side };
      const message = `${pathOn(subject, side)} is a device, a pipe or a socket on the ${side}.`;
      return { side, error: problem('unsupported', message) };
    }
    if (
      !subject[other] &&
      (mode === 'two-way' || side === 'left') &&
      !canHold(sides[other], entry.name)
    ) {
      const message = `The ${other} side cannot hold the name ${pathOn(subject, side)}. Rename it.`;
      return { side: other, error: problem('invalid-name', message) };
    }
  }
  return undefined;
}

/** The side on which only the case of a file's name has changed, where that makes no new key. */
export function respelledSide(
  { left, right }: EntryPair,
  was: EntryPair | undefined,
): Side | undefined {
  if (!left || !right || !was || left.name.normalize() === right.name.normalize()) return undefined;
  const now = { left, right };
  const isAsItWas = (side: Side, { size, mtimeMs }: Entry): boolean =>
    was[side]?.size === size && was[side].mtimeMs === mtimeMs;
  if (!isAsItWas('left', left) || !isAsItWas('right', right)) return undefined;
  const isSameFile = (side: Side): boolean =>
    now[side].id !== undefined && now[side].id === was[side]?.id;
  return SIDES.find((side) => now[side].name !== was[side]?.name && isSameFile(side));
}

export function isMisstamped({ left, right }: FolderNode, { sides }: Rules): boolean {
  if (!left || !right || !sides.left.isLocal || !sides.right.isLocal) return false;
  const modesDiffer = ((left.mode ?? 0) | 0o700) !== right.mode && !sides.right.windowsNames;
  return modesDiffer || !couldBeOneTime(left.mtimeMs, right.mtimeMs);
}
