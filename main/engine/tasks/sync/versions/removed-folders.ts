import { runSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Runs } from '../store/runs.ts';

const CHANGES_PER_STEP = 2000;

/** The mode that a folder had when a run last removed it from `root`, if the history still knows. */
export function modeOfRemovedFolder(
  runs: Runs,
  pairId: number,
  root: string,
  path: string,
): Promise<number | undefined> {
  function* search(): Steps<number | undefined> {
    for (const run of runs.list(pairId)) {
      const count = run.totals['remove-folder'] > 0 ? runs.countChanges(run.id) : 0;
      for (let start = 0; start < count; start += CHANGES_PER_STEP) {
        const removal = runs
          .changes(run.id, start, CHANGES_PER_STEP)
          .find(
            (each) =>
              each.action === 'remove-folder' && each.path === path && run[each.side] === root,
          );
        if (removal) return removal.stamp?.mode;
        yield;
      }
    }
    return undefined;
  }
  return runSteps(search());
}
