import { app, powerMonitor } from 'electron';
import type { Activity } from './activity.ts';
import { keepAwakeWhileBusy, showTaskbarProgress } from './activity-indicators.ts';
import { watchClipboard } from './clipboard/watch-clipboard.ts';
import type { Desktop } from './desktop.ts';
import { wasStartedAtLogin } from './login/start-at-login.ts';
import { showAppMenu } from './menus/app-menu.ts';
import type { MenuSources } from './menus/menu-sources.ts';
import { watchSession } from './quit/watch-session.ts';
import { hasTray } from './tray/find-tray.ts';
import { showTray } from './tray/tray.ts';
import { handleClosing } from './window/close-action.ts';

/** The tray does not wait longer than this for a page that may never come. */
const FIRST_PAINT_MS = 3000;

/** Shows the window, and once that has painted starts the menus, the tray and the rest. */
export async function startShell(desktop: Desktop, menus: MenuSources): Promise<void> {
  const { window, engine } = desktop;
  const { activity } = menus;
  app.on('second-instance', () => window.show());
  app.on('activate', () => window.show());
  handleClosing(desktop, activity);
  await showFirstWindow(desktop);
  showAppMenu(menus);
  showTray(engine, menus);
  startWatching(desktop, activity);
}

async function showFirstWindow({ window }: Desktop): Promise<void> {
  if (!wasStartedAtLogin()) window.show();
  else if (await hasTray()) return;
  else window.openMinimised();
  await new Promise<void>((resolve) => {
    window.whenPageListens(resolve);
    setTimeout(resolve, FIRST_PAINT_MS);
  });
}

function startWatching(desktop: Desktop, activity: Activity): void {
  showTaskbarProgress(activity, desktop.window);
  keepAwakeWhileBusy(activity);
  watchClipboard(desktop, activity);
  watchSession(desktop, activity);
  powerMonitor.on('resume', () => {
    desktop.engine.call('queue.checkClock', {}).catch((error: unknown) => console.warn(error));
  });
}
