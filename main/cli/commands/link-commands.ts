import type { CommandTable } from '../command.ts';

export const linkCommands: CommandTable = {
  grab: () => import('./grab.ts'),
  export: () => import('./export.ts'),
};
