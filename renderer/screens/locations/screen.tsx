import type { Screen } from '../../shell/screen.ts';

export const locationsScreen: Screen = {
  id: 'locations',
  Links: () => null,
  linksAt: 'top',
  Content: () => null,
};
