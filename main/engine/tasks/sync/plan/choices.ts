import type { RowChoice } from '../../../../../shared/sync.ts';
import { pathOn, type FolderNode, type Step } from './steps.ts';

/** The choices that turn each deletion of a plan into a copy the other way. Renames stay. */
export function copyBackChoices(steps: Step[]): [string, RowChoice][] {
  const withMoves = new Set<FolderNode>();
  for (const { origin } of steps)
    for (let up = origin?.folder ?? null; up; up = up.parent) withMoves.add(up);
  return steps
    .filter(({ action, reason, inner }) =>
      inner
        ? action === 'remove-folder' && !withMoves.has(inner)
        : action === 'delete' && reason !== 'kind-changed',
    )
    .map((step) => [pathOn(step, step.side), step.side]);
}
