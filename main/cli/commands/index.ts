import type { Command } from '../command.ts';

/** In the order of the help. Each loads only when it is run, to keep start-up short. */
export const commands: Record<string, () => Promise<{ command: Command }>> = {
  get: () => import('./get.ts'),
  copy: () => import('./copy.ts'),
  list: () => import('./list.ts'),
  pause: () => import('./pause.ts'),
  resume: () => import('./resume.ts'),
  cancel: () => import('./cancel.ts'),
  retry: () => import('./retry.ts'),
  remove: () => import('./remove.ts'),
  settings: () => import('./settings.ts'),
  serve: () => import('./serve.ts'),
};
