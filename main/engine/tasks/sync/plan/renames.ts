import { otherSide, type Side } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Step } from './steps.ts';

export interface Rename {
  copy: Step;
  deletion: Step;
  /** Otherwise only size and time match, and the contents must be compared. */
  certain: boolean;
}

/** Pairs files that are new on a side with those that the same side has lost. */
export function* findRenames(steps: Step[]): Steps<Rename[]> {
  const byId = new Map<string, Step>();
  const byLooks = new Map<string, Step[]>();
  const looksOf = (side: Side, { size, mtimeMs }: Entry, name = ''): string =>
    `${side} ${size} ${mtimeMs} ${name}`;
  yield* eachInSteps(steps, (step) => {
    const { action, side, lost } = step;
    if (action !== 'delete' || lost?.kind !== 'file' || step[side]?.size !== lost.size) return;
    if (lost.id !== undefined) byId.set(looksOf(side, lost, lost.id), step);
    for (const looks of [looksOf(side, lost), looksOf(side, lost, lost.name)]) {
      if (!byLooks.get(looks)?.push(step)) byLooks.set(looks, [step]);
    }
  });
  const renames: Rename[] = [];
  if (byLooks.size === 0) return renames;

  const taken = new Set<Step>();
  const pair = (certain: boolean, find: (side: Side, entry: Entry) => Step | undefined) =>
    eachInSteps(steps, (copy) => {
      const entry = copy[otherSide(copy.side)];
      if (copy.action !== 'copy' || copy.reason !== 'new' || entry?.kind !== 'file') return;
      const deletion = taken.has(copy) ? undefined : find(copy.side, entry);
      if (!deletion || taken.has(deletion)) return;
      taken.add(copy).add(deletion);
      renames.push({ copy, deletion, certain: certain && deletion.intact === true });
    });
  const nextFree = (looks: string): Step | undefined => {
    const alike = byLooks.get(looks) ?? [];
    let step = alike.pop();
    while (step && taken.has(step)) step = alike.pop();
    return step;
  };
  yield* pair(true, (side, entry) => byId.get(looksOf(side, entry, entry.id)));
  yield* pair(false, (side, entry) => nextFree(looksOf(side, entry, entry.name)));
  yield* pair(false, (side, entry) => nextFree(looksOf(side, entry)));
  return renames;
}

export function turnIntoMove({ copy, deletion }: Rename): void {
  Object.assign(copy, { action: 'move', reason: 'renamed', origin: deletion });
  deletion.action = 'none';
}
