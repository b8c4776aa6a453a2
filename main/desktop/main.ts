import { join } from 'node:path';
import { app, session } from 'electron';
import { connectEngine } from '../control/connect-engine.ts';
import { sluiceHome } from '../control/home.ts';
import { installAppMenu } from './app-menu.ts';
import { desktopHandlers } from './desktop-handlers.ts';
import { confineWebContents } from './guards.ts';
import { presentIn, sendTo, serveWindow } from './ipc.ts';
import { Launches } from './launches.ts';
import { MenuEntries } from './menu-entries.ts';
import { drainOnQuit } from './lifecycle.ts';
import { MainWindow } from './main-window.ts';
import { registerPageScheme, servePage } from './page.ts';
import { exitWithFailure } from './report-failure.ts';
import { followThemeSetting } from './theme.ts';
import { showTray } from './tray.ts';
import { updateHandlers } from './updates/update-handlers.ts';
import { browserHandlers } from './browser/browser-handlers.ts';
import { fileHandlers } from './files/file-handlers.ts';
import type { Desktop } from './desktop.ts';

async function start(): Promise<void> {
  const home = sluiceHome();
  // Electron keeps its single-instance lock in the profile, which makes it one app per data folder.
  app.setPath('userData', join(home, 'electron'));
  if (!app.requestSingleInstanceLock()) {
    app.quit();
    return;
  }
  const launches = new Launches();
  const menuEntries = new MenuEntries();
  registerPageScheme();
  installAppMenu();

  // Only the fallback runtime for development needs a binding of its own.
  const sqliteBinding = process.env.SLUICE_SQLITE_BINDING;
  const resolveSystemProxy = (url: string): Promise<string> =>
    app.whenReady().then(() => session.defaultSession.resolveProxy(url));
  const connecting = connectEngine({ home, runs: 'everything', sqliteBinding, resolveSystemProxy });
  const [engine] = await Promise.all([connecting, app.whenReady()]);
  const onQuit = drainOnQuit(() => engine.close());

  const window = new MainWindow();
  const desktop: Desktop = {
    ...{ home, engine, window, onQuit },
    send: sendTo(window),
    present: presentIn(window),
    onOpen: (listener) => launches.onOpen(listener),
    setMenuEntries: (feature, entries) => menuEntries.set(feature, entries),
  };
  confineWebContents();
  servePage();
  serveWindow(desktop, {
    ...desktopHandlers(window, engine),
    ...fileHandlers(desktop),
    ...browserHandlers(desktop),
    ...updateHandlers(desktop),
  });
  await followThemeSetting(engine);
  window.show();
  launches.release();
  app.on('second-instance', () => window.show());
  app.on('activate', () => window.show());
  await showTray(engine, () => window.show());
}

start().catch(exitWithFailure);
