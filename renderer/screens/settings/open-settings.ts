import { create } from 'zustand';
import { navigate } from '../../state/route.ts';

/** In the order of their tabs. */
export const PAGES = [
  'general',
  'limits',
  'timetable',
  'queues',
  'categories',
  'errors',
  'network',
  'desktop',
  'browser',
  'updates',
  'diagnostics',
] as const;
export type Page = (typeof PAGES)[number];

/** Not part of the route: a new route makes a new screen, and the tabs would lose the focus. */
export const useSettingsPage = create<{ page: Page }>(() => ({ page: 'general' }));

export function openSettings(page = useSettingsPage.getState().page): void {
  useSettingsPage.setState({ page });
  navigate({ screen: 'settings', view: '' });
}
