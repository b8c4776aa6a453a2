import { historyScreen } from '../screens/history/screen.tsx';
import { settingsScreen } from '../screens/settings/screen.tsx';
import { tasksScreen } from '../screens/tasks/screen.tsx';
import type { Screen } from './screen.ts';
import { syncScreen } from '../screens/sync/screen.tsx';
import { locationsScreen } from '../screens/locations/screen.tsx';

/** In the order of the sidebar. */
export const SCREENS: Screen[] = [
  // One line for each screen.
  tasksScreen,
  syncScreen,
  locationsScreen,
  historyScreen,
  settingsScreen,
];
