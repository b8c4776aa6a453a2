import type { Screen } from '../../shell/screen.ts';
import { TaskLinks } from './task-links.tsx';
import { TaskScreen } from './task-screen.tsx';

export const tasksScreen: Screen = {
  id: 'tasks',
  linksAt: 'top',
  Links: TaskLinks,
  Content: TaskScreen,
};
