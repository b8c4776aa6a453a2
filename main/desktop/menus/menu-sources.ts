import type { Activity } from '../activity.ts';
import type { MenuEntries } from '../menu-entries.ts';
import type { WhenDoneSwitch } from '../when-done/when-done-switch.ts';
import type { MenuActions } from './menu-actions.ts';

/** What the native menus show, and what they can do. */
export interface MenuSources {
  activity: Activity;
  whenDone: WhenDoneSwitch;
  entries: MenuEntries;
  actions: MenuActions;
}
