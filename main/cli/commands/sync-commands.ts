import type { CommandTable } from '../command.ts';

export const syncCommands: CommandTable = {
  sync: () => import('./sync.ts'),
  pairs: () => import('./pairs.ts'),
  runs: () => import('./runs.ts'),
  undo: () => import('./undo.ts'),
  versions: () => import('./versions.ts'),
  conflicts: () => import('./conflicts.ts'),
};
