import type { Screen } from '../../shell/screen.ts';

export const syncScreen: Screen = {
  id: 'sync',
  Links: () => null,
  linksAt: 'top',
  Content: () => null,
};
