// Only what the window needs is imported here. The rest loads while its page does.
import { join } from 'node:path';
import { app, Menu } from 'electron';
import { sluiceHome } from '../control/home.ts';
import { APP_ID } from './app-id.ts';
import { confineWebContents } from './guards.ts';
import { Launches } from './launches.ts';
import { recordProcess } from './log/record-events.ts';
import { RotatingLog } from './log/rotating-log.ts';
import { wasStartedAtLogin } from './login/start-at-login.ts';
import { MainWindow } from './main-window.ts';
import { registerPageScheme, servePage } from './page.ts';
import { acceptPageCalls } from './page-calls.ts';
import { Quitting } from './quit/quitting.ts';
import { exitWithFailure } from './report-failure.ts';
import { whenGpuSettles } from './window/wayland.ts';

async function start(): Promise<void> {
  const home = sluiceHome();
  // Electron keeps its single-instance lock in the profile, which makes it one app per data folder.
  app.setPath('userData', join(home, 'electron'));
  if (!app.requestSingleInstanceLock()) {
    app.quit();
    return;
  }
  // The installer's shortcuts have this ID. Notifications and taskbar grouping need it to match.
  if (process.platform === 'win32')
    app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  const log = new RotatingLog(home);
  recordProcess(log);
  const launches = new Launches();
  registerPageScheme();
  // Keeps Electron from building its stock menu. Ours follows the first paint.
  Menu.setApplicationMenu(null);

  await Promise.all([app.whenReady(), whenGpuSettles()]);
  confineWebContents();
  servePage();
  const quitting = new Quitting(app);
  const window = new MainWindow(quitting);
  const answerCalls = acceptPageCalls(window);
  if (!wasStartedAtLogin()) await window.preload();

  const { startDesktop } = await import('./start-desktop.ts');
  await startDesktop({ home, log, launches, quitting, window, answerCalls });
}

start().catch(exitWithFailure);
