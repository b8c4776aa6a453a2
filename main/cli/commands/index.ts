import type { CommandTable } from '../command.ts';
import { syncCommands } from './sync-commands.ts';
import { locationCommands } from './location-commands.ts';

/** In the order of the help. Each loads only when it is run, to keep start-up short. */
export const commands: CommandTable = {
  get: () => import('./get.ts'),
  copy: () => import('./copy.ts'),
  ...syncCommands,
  grab: () => import('./grab.ts'),
  export: () => import('./export.ts'),
  ...locationCommands,
  login: () => import('./login.ts'),
  logins: () => import('./logins.ts'),
  logout: () => import('./logout.ts'),
  list: () => import('./list.ts'),
  pause: () => import('./pause.ts'),
  resume: () => import('./resume.ts'),
  cancel: () => import('./cancel.ts'),
  retry: () => import('./retry.ts'),
  refresh: () => import('./refresh.ts'),
  remove: () => import('./remove.ts'),
  settings: () => import('./settings.ts'),
  serve: () => import('./serve.ts'),
};
