import type { Registry } from '../command.ts';

/** In the order of the help. Each loads only when it is run, to keep start-up short. */
export const commands: Registry['commands'] = {
  get: () => import('./get.ts'),
  copy: () => import('./copy.ts'),
  sync: () => import('./sync.ts'),
  pairs: () => import('./pairs.ts'),
  runs: () => import('./runs.ts'),
  undo: () => import('./undo.ts'),
  versions: () => import('./versions.ts'),
  conflicts: () => import('./conflicts.ts'),
  grab: () => import('./grab.ts'),
  export: () => import('./export.ts'),
  location: () => import('./location.ts'),
  login: () => import('./login.ts'),
  logins: () => import('./logins.ts'),
  logout: () => import('./logout.ts'),
  list: () => import('./list.ts'),
  pause: () => import('./pause.ts'),
  resume: () => import('./resume.ts'),
  start: () => import('./start.ts'),
  cancel: () => import('./cancel.ts'),
  retry: () => import('./retry.ts'),
  refresh: () => import('./refresh.ts'),
  remove: () => import('./remove.ts'),
  settings: () => import('./settings.ts'),
  serve: () => import('./serve.ts'),
  completions: () => import('./completions.ts'),
  man: () => import('./man.ts'),
};

export const aliases: Registry['aliases'] = new Map([['ls', 'list']]);
