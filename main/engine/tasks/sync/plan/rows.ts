import {
  both,
  noTotals,
  otherSide,
  type FileFacts,
  type PlanRow,
  type SyncAction,
  type SyncChange,
  type SyncTotals,
} from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import { isChange, pathOn, type Step } from './steps.ts';

const REVERSIBLE: Step['action'][] = ['copy', 'delete', 'move', 'conflict'];

export function factsOf({ kind, size, mtimeMs }: Entry): FileFacts {
  return { kind, size, mtimeMs };
}

export function changeOf(step: Step): SyncChange {
  const { action, side, reason, origin, error } = step;
  const from = origin && pathOn(origin, side);
  return { action: action as SyncAction, side, path: pathOn(step, side), from, reason, error };
}

export function rowOf(step: Step): PlanRow {
  const entries = both((side) => step[side] ?? step.origin?.[side]);
  return {
    ...changeOf(step),
    ...both((side) => (entries[side] ? factsOf(entries[side]) : null)),
    reversible: REVERSIBLE.includes(step.action) && step.reason !== 'kind-changed',
  };
}

export function* totalsOf(steps: Step[]): Steps<SyncTotals> {
  const totals = noTotals();
  yield* eachInSteps(steps, (step) => {
    if (!isChange(step)) return;
    const { action, side } = step;
    totals[action]++;
    if (action === 'copy' || action === 'conflict')
      totals.bytes += step[otherSide(side)]?.size ?? 0;
    if (action === 'conflict') totals.bytes += step[side]?.size ?? 0;
  });
  return totals;
}
