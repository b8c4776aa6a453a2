import { both, otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Entry } from '../../../backends/location.ts';
import { CHANGE, changeSince, couldBeOneTime, isNewer } from './file-times.ts';
import type { Rules, EntryPair, Decision } from './steps.ts';

type FileRules = Pick<Rules, 'mode' | 'byContent' | 'sides' | 'lookedAt'>;

const RECENT_MS = 600_000;

const AGREE: Decision = { action: 'agree', side: 'right' };
export const FORGET: Decision = { action: 'forget', side: 'right' };

/** Decides about one name that is a file or a link wherever it exists. */
export function decideFile(now: EntryPair, was: EntryPair | undefined, rules: FileRules): Decision {
  const { left, right } = now;
  if (left && right) return judgePair({ left, right }, was, rules);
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
  return changeSince(was[holder], only, rules.sides[holder]) === CHANGE.certain
    ? { action: 'copy', side, reason: 'edit-beats-deletion' }
    : { action: 'delete', side: holder, reason: 'deleted' };
}

/** Makes the other side like the one that the user chose. */
export function imposeSide(now: EntryPair, winner: Side): Decision {
  if (!now.left && !now.right) return FORGET;
  return { action: now[winner] ? 'copy' : 'delete', side: otherSide(winner), reason: 'chosen' };
}

function judgePair(now: Both<Entry>, was: EntryPair | undefined, rules: FileRules): Decision {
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
  const isRisky = mode === 'two-way' || rules.lookedAt - left.mtimeMs < RECENT_MS;
  const trustsTimes = !was && !byContent && !(bothLocal && isRisky);
  if (alike && trustsTimes && Math.abs(left.mtimeMs - right.mtimeMs) < precisionMs) return AGREE;

  const verdict =
    mode === 'two-way'
      ? mergeVerdict(now, change)
      : mode === 'mirror'
        ? ({ action: 'copy', side: 'right', reason: 'differs' } as const)
        : updateVerdict(now, was, change, precisionMs);
  if (!alike) return verdict;

  const { action, side } = verdict;
  const source = otherSide(side);
  const doubtful = Math.max(change.left, change.right) < CHANGE.certain;
  const oneTime = doubtful || couldBeOneTime(left.mtimeMs, right.mtimeMs);
  if (action === 'none') return oneTime ? { ...verdict, ifSame: 'agree' } : verdict;
  if (action === 'copy' && bothLocal) {
    const chmodded = left.mode !== right.mode && (!was || was.left?.mode === was.right?.mode);
    return { ...verdict, ifSame: !oneTime || (was && chmodded) ? 'stamp' : 'agree' };
  }
  // Reading a file from a server costs as much as copying it.
  const isPlainEdit = change[source] === CHANGE.certain && (was ?? sides[side].setsTimes);
  const worthReading = action === 'conflict' || byContent || !isPlainEdit || (!was && oneTime);
  return worthReading ? { ...verdict, ifSame: 'agree' } : verdict;
}

function mergeVerdict({ left, right }: Both<Entry>, change: Both<number>): Decision {
  if (change.left !== change.right)
    return {
      action: 'copy',
      side: change.left > change.right ? 'right' : 'left',
      reason: Math.max(change.left, change.right) === CHANGE.certain ? 'changed' : 'differs',
    };
  const older = left.mtimeMs < right.mtimeMs ? 'left' : 'right';
  return { action: 'conflict', side: older, reason: 'both-changed' };
}

function updateVerdict(
  { left, right }: Both<Entry>,
  was: EntryPair | undefined,
  change: Both<number>,
  precisionMs: number,
): Decision {
  // An untouched copy is as old as what it was copied from, whatever time its side gave it.
  const untouched = change.right === CHANGE.none || change.right < change.left;
  const rightTime = untouched && was?.left ? was.left.mtimeMs : right.mtimeMs;
  const onlyShifted = change.left === CHANGE.doubtful && change.right === CHANGE.none;
  if (!onlyShifted && isNewer(rightTime, left.mtimeMs, precisionMs))
    return { action: 'none', side: 'right' };
  const newer = isNewer(left.mtimeMs, rightTime, precisionMs);
  return { action: 'copy', side: 'right', reason: newer ? 'newer' : 'differs' };
}
