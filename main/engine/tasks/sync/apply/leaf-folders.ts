import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { FolderNode, Step } from '../plan/steps.ts';

/**
 * Splits the steps that make folders. A new folder that gets small files, and no folders or moved
 * files, can be made together with its files, which saves a rename for each. The rest go first.
 */
export function* splitLeafFolders(
  steps: ReadonlyMap<Step['action'], Step[]>,
  isSmallCopy: (step: Step) => boolean,
): Steps<{ first: Step[]; leaves: Map<FolderNode, Step> }> {
  const making = steps.get('make-folder') ?? [];
  const first: Step[] = [];
  const leaves = new Map<FolderNode, Step>();
  if (making.length === 0) return { first, leaves };
  const filled = new Set<FolderNode | undefined>();
  yield* eachInSteps(
    steps.get('copy') ?? [],
    (step) => isSmallCopy(step) && filled.add(step.folder),
  );
  for (const others of [making, steps.get('move') ?? []])
    yield* eachInSteps(others, ({ folder }) => filled.delete(folder));
  yield* eachInSteps(making, (step) =>
    filled.has(step.inner) ? leaves.set(step.inner as FolderNode, step) : first.push(step),
  );
  return { first, leaves };
}
