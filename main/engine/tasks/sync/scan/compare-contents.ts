import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, SIDES, type Both } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps, inGroups } from '../../../../base/async/time-slice.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { haveSameContent } from '../../../transfer/tree/same-content.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { asFileError } from '../safety/file-error.ts';
import { findRenames, turnIntoCaseChange, turnIntoMove } from '../plan/renames.ts';
import { pathOn, type Step } from '../plan/steps.ts';

const FILES_PER_CALL = 200;

interface Comparison {
  /** The steps that hold the file of each side. */
  steps: Both<Step>;
  answer(same: boolean | ErrorInfo): void;
}

/** Reads the files whose steps depend on their content, and turns renames into moves. */
export async function compareContents(
  steps: Step[],
  locations: Both<Location>,
  workers: WorkerPool,
  signal: AbortSignal,
): Promise<void> {
  const sides = both((side) => locations[side].capabilities);
  const renames = await runSteps(findRenames(steps, sides), signal);
  const certain = renames.filter((rename) => rename.certain);
  await runSteps(eachInSteps(certain, turnIntoMove), signal);

  const doubtful: Step[] = [];
  await runSteps(
    eachInSteps(steps, (step) => step.ifSame && doubtful.push(step)),
    signal,
  );

  function* comparisons(): Generator<Comparison> {
    for (const step of doubtful) {
      const { ifSame, caseChangedOn } = step;
      yield {
        steps: both(() => step),
        answer(same) {
          if (same === true && caseChangedOn) turnIntoCaseChange(step, caseChangedOn);
          else if (same === true) Object.assign(step, { action: ifSame, reason: 'same-content' });
          else if (same) Object.assign(step, { action: 'problem', reason: undefined, error: same });
        },
      };
    }
    for (const rename of renames) {
      const { copy, deletion } = rename;
      const isInCloud = (copy.left ?? copy.right)?.placeholder ?? deletion[copy.side]?.placeholder;
      if (rename.certain || isInCloud) continue;
      yield {
        steps: both((side) => (side === copy.side ? deletion : copy)),
        answer: (same) => same === true && turnIntoMove(rename),
      };
    }
  }

  const { left: from, right: to } = locations;
  const bothLocal = SIDES.every((side) => locations[side].localRoot !== undefined);
  const compare = async (pairs: Both<Step>[]): Promise<(boolean | ErrorInfo)[]> => {
    if (bothLocal) {
      const absolute = pairs.map((pair) =>
        both((side) => locations[side].describe(pathOn(pair[side], side))),
      );
      return workers.run('compareFiles', absolute, signal);
    }
    const transfer = { from, to, workers, context: { signal } };
    return Promise.all(
      pairs.map(({ left, right }) =>
        haveSameContent(pathOn(left, 'left'), pathOn(right, 'right'), transfer, {
          from: left.left as Entry,
          to: right.right as Entry,
        }).catch(asFileError),
      ),
    );
  };
  await forEachLimited(
    inGroups(comparisons(), bothLocal ? FILES_PER_CALL : 1),
    2,
    async (group) => {
      const answers = await compare(group.map((comparison) => comparison.steps));
      for (const [index, same] of answers.entries()) group[index]?.answer(same);
    },
  );
}
