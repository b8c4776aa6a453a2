import { nativeTheme } from 'electron';
import type { Activity } from './activity.ts';

/** The page's `prefers-color-scheme`, the menus and the dialogs all follow `nativeTheme`. */
export function followThemeSetting(activity: Activity): void {
  let applied: string | undefined;
  activity.follow(() => {
    const { theme } = activity.settings;
    if (theme !== applied) nativeTheme.themeSource = applied = theme;
  });
}

/** Matches the page, for the moments when the window shows more than the page has painted. */
export function backgroundColor(): string {
  return nativeTheme.shouldUseDarkColors ? '#17181c' : '#ffffff';
}
