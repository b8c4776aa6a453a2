import type { CommandTable } from '../command.ts';

export const locationCommands: CommandTable = {
  location: () => import('./location.ts'),
};
