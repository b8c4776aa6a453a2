import type { CommandTable } from '../command.ts';

export const accessCommands: CommandTable = {
  login: () => import('./login.ts'),
  logins: () => import('./logins.ts'),
  logout: () => import('./logout.ts'),
};
