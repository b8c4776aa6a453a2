import { join } from 'node:path';
import { app } from 'electron';
import { connectEngine } from '../control/connect-engine.ts';
import { sluiceHome } from '../control/home.ts';
import { installAppMenu } from './app-menu.ts';
import { desktopHandlers } from './desktop-handlers.ts';
import { confineWebContents } from './guards.ts';
import { serveWindow } from './ipc.ts';
import { drainOnQuit } from './lifecycle.ts';
import { MainWindow } from './main-window.ts';
import { registerPageScheme, servePage } from './page.ts';
import { exitWithFailure } from './report-failure.ts';
import { followThemeSetting } from './theme.ts';
import { showTray } from './tray.ts';

async function start(): Promise<void> {
  const home = sluiceHome();
  // Electron keeps its single-instance lock in the profile, which makes it one app per data folder.
  app.setPath('userData', join(home, 'electron'));
  if (!app.requestSingleInstanceLock()) {
    app.quit();
    return;
  }
  registerPageScheme();
  installAppMenu();

  // Only the fallback runtime for development needs a binding of its own.
  const sqliteBinding = process.env.SLUICE_SQLITE_BINDING;
  const connecting = connectEngine({ home, runs: 'everything', sqliteBinding });
  const [engine] = await Promise.all([connecting, app.whenReady()]);
  drainOnQuit(() => engine.close());

  const window = new MainWindow();
  confineWebContents();
  servePage();
  serveWindow(window, engine, desktopHandlers(window, engine));
  await followThemeSetting(engine);
  window.show();
  app.on('second-instance', () => window.show());
  app.on('activate', () => window.show());
  await showTray(engine, () => window.show());
}

start().catch(exitWithFailure);
