import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import {
  otherSide,
  SIDES,
  type Both,
  type RowChoice,
  type Side,
} from '../../../../../shared/sync.ts';
import { canHoldName } from '../../../../base/fs/name-rules.ts';
import type { Entry } from '../../../backends/location.ts';
import { childPath, parentPath } from '../../../backends/paths.ts';
import { problem } from '../safety/file-error.ts';
import { folderModeDiffers } from '../safety/modes.ts';
import type { Scan } from '../scan/scan.ts';
import { couldBeOneTime } from './file-times.ts';
import { pathOn, type FolderNode, type Rules, type EntryPair, type Subject } from './steps.ts';

export function choiceFor(subject: Subject, { choices }: Rules): RowChoice | undefined {
  if (choices.size === 0) return undefined;
  for (const side of SIDES) {
    for (let path = pathOn(subject, side); path !== ''; path = parentPath(path)) {
      const choice = choices.get(path);
      if (choice) return choice;
    }
  }
  return undefined;
}

/** Why a name must be left alone. What cannot be read is never taken as deleted. */
export function reasonToSkip(
  subject: Subject,
  scans: Both<Scan>,
  { sides, mode, unavailable }: Rules,
): { side: Side; error?: ErrorInfo } | undefined {
  if (mode === 'update' && !subject.left) return undefined;
  const held = unavailable.size > 0 && unavailable.get(childPath(subject.folder.key, subject.key));
  if (held) return held;
  for (const side of SIDES) {
    const entry = subject[side];
    if (!entry) continue;
    const other = otherSide(side);
    const listing = entry.kind === 'folder' ? scans[side].get(pathOn(subject, side)) : undefined;
    const error = entry.problem ?? (listing && 'code' in listing ? listing : undefined);
    if (error) return { side, error };
    if (entry.kind === 'other') {
      if ((subject[other]?.kind ?? 'other') === 'other') return { side };
      const message = msg('sync.file.special', { path: pathOn(subject, side) });
      return { side, error: problem('unsupported', message) };
    }
    if (
      !subject[other] &&
      (mode === 'two-way' || side === 'left') &&
      !canHoldName(entry.name, sides[other])
    ) {
      const message = msg('sync.file.invalidName', { path: pathOn(subject, side) });
      return { side: other, error: problem('invalid-name', message) };
    }
  }
  return undefined;
}

/** The side on which only the case of a file's name has changed, where that makes no new key. */
export function sideWithNewCase(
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

export function needsStamp({ left, right }: FolderNode, { sides }: Rules): boolean {
  if (!left || !right || !sides.left.isLocal || !sides.right.isLocal) return false;
  return folderModeDiffers(left, right) || !couldBeOneTime(left.mtimeMs, right.mtimeMs);
}
