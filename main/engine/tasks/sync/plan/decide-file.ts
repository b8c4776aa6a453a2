import { both, otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Entry } from '../../../backends/location.ts';
import { modesDiffer } from '../safety/modes.ts';
import { CHANGE, changeSince, couldBeOneTime, isNewer } from './file-times.ts';
import type { Rules, EntryPair, Decision } from './steps.ts';

type FileRules = Pick<Rules, 'mode' | 'byContent' | 'sides' | 'scannedAt'>;

const RECENT_MS = 600_000;

const AGREE: Decision = { action: 'agree', side: 'right' };
export const FORGET: Decision = { action: 'forget', side: 'right' };

/** Decides about one name that is a file or a link wherever it exists. */
export function decideFile(now: EntryPair, was: EntryPair | undefined, rules: FileRules): Decision {
  const { left, right } = now;
  if (left && right) return decidePair({ left, right }, was, rules);
  const only = left ?? right;
  if (!only) return FORGET;
  const holder = left ? 'left' : 'right';
  const side = otherSide(holder);
  if (rules.mode !== 'two-way') {
    if (left) return { action: 'copy', side, reason: 'new' };
    if (rules.mode === 'update') return FORGET;
    return { action: 'delete', side: holder, reason: was ? 'deleted' : 'extra' };
  }
  if (!was) return { action: 'copy', side, reason: 'new' };
  return changeSince(was[holder], only, rules.sides[holder]) >= CHANGE.suspected
    ? { action: 'copy', side, reason: 'edit-beats-deletion' }
    : { action: 'delete', side: holder, reason: 'deleted' };
}

/** Makes the other side like the one that the user chose. */
export function imposeSide(now: EntryPair, winner: Side): Decision {
  if (!now.left && !now.right) return FORGET;
  return { action: now[winner] ? 'copy' : 'delete', side: otherSide(winner), reason: 'chosen' };
}

function decidePair(now: Both<Entry>, was: EntryPair | undefined, rules: FileRules): Decision {
  const { left, right } = now;
  const { mode, byContent, sides } = rules;
  if (left.kind === 'link' && left.linkTarget === right.linkTarget) return AGREE;
  const change = both((side) => changeSince(was?.[side], now[side], sides[side]));
  if (change.left + change.right === CHANGE.none && !byContent) return AGREE;

  const precisionMs = Math.max(sides.left.timePrecisionMs, sides.right.timePrecisionMs);
  const alike = left.kind === 'file' && right.kind === 'file' && left.size === right.size;
  const bothLocal = sides.left.isLocal && sides.right.isLocal;
  // Where reading is cheap, it is done for a merge, in which a wrong guess would hide a conflict,
  // and for recent files, which one program may have written on both sides in the same instant.
  const isRisky = mode === 'two-way' || rules.scannedAt - left.mtimeMs < RECENT_MS;
  const trustsTimes = !was && !byContent && !(bothLocal && isRisky);
  if (alike && trustsTimes && Math.abs(left.mtimeMs - right.mtimeMs) < precisionMs) return AGREE;
  // Comparing a cloud file would download it.
  const isInCloud = left.placeholder ?? right.placeholder;
  if (alike && isInCloud && couldBeOneTime(left.mtimeMs, right.mtimeMs)) return AGREE;

  const decision =
    mode === 'two-way'
      ? decideMerge(now, change, rules)
      : mode === 'mirror'
        ? ({ action: 'copy', side: 'right', reason: 'differs' } as const)
        : decideUpdate(now, change, precisionMs);
  if (!alike || isInCloud) return decision;

  const { action, side } = decision;
  const source = otherSide(side);
  const doubtful = Math.max(change.left, change.right) < CHANGE.certain;
  const oneTime = doubtful || couldBeOneTime(left.mtimeMs, right.mtimeMs);
  if (action === 'none') return oneTime ? { ...decision, ifSame: 'agree' } : decision;
  if (action === 'copy' && bothLocal) {
    const chmodded = modesDiffer(left, right) && (!was || was.left?.mode === was.right?.mode);
    return { ...decision, ifSame: !oneTime || (was && chmodded) ? 'stamp' : 'agree' };
  }
  // Reading a file from a server costs as much as copying it.
  const isPlainEdit = change[source] === CHANGE.certain && (was ?? sides[side].setsTimes);
  const worthReading = action === 'conflict' || byContent || !isPlainEdit || (!was && oneTime);
  return worthReading ? { ...decision, ifSame: 'agree' } : decision;
}

function decideMerge(
  { left, right }: Both<Entry>,
  change: Both<number>,
  { sides }: FileRules,
): Decision {
  const bothEdited = Math.min(change.left, change.right) >= CHANGE.suspected;
  if (change.left !== change.right && !bothEdited)
    return {
      action: 'copy',
      side: change.left > change.right ? 'right' : 'left',
      reason: Math.max(change.left, change.right) === CHANGE.certain ? 'changed' : 'differs',
    };
  const older = left.mtimeMs < right.mtimeMs ? 'left' : 'right';
  const restored = sides.left.rolledBack ? 'left' : 'right';
  const side = sides.left.rolledBack === sides.right.rolledBack ? older : restored;
  return { action: 'conflict', side, reason: 'both-changed' };
}

function decideUpdate(
  { left, right }: Both<Entry>,
  change: Both<number>,
  precisionMs: number,
): Decision {
  // Times decide only where the target may hold an edit of its own.
  const isUntouched = change.right === CHANGE.none || change.right < change.left;
  if (!isUntouched && isNewer(right.mtimeMs, left.mtimeMs, precisionMs))
    return { action: 'none', side: 'right' };
  const newer = isNewer(left.mtimeMs, right.mtimeMs, precisionMs);
  return { action: 'copy', side: 'right', reason: newer ? 'newer' : 'differs' };
}
