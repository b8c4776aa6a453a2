import { join } from 'node:path';
import { app, Menu, session } from 'electron';
import { connectEngine } from '../control/connect-engine.ts';
import { sluiceHome } from '../control/home.ts';
import { followActivity } from './activity.ts';
import { APP_ID } from './app-id.ts';
import { browserHandlers } from './browser/browser-handlers.ts';
import { discardQuestion } from './confirm-discard.ts';
import { desktopHandlers } from './desktop-handlers.ts';
import type { Desktop } from './desktop.ts';
import { fileHandlers } from './files/file-handlers.ts';
import { confineWebContents } from './guards.ts';
import { startShell } from './startup.ts';
import { presentIn, sendTo, serveWindow } from './ipc.ts';
import { Launches } from './launches.ts';
import { recordEngine, recordProcess } from './log/record-events.ts';
import { RotatingLog } from './log/rotating-log.ts';
import { MainWindow } from './main-window.ts';
import { MenuEntries } from './menu-entries.ts';
import { menuActions } from './menus/menu-actions.ts';
import { showNotification } from './notifications/notify.ts';
import { notifyOfTasks } from './notifications/task-notifications.ts';
import { offerOpenRequests } from './offer-open-requests.ts';
import { registerPageScheme, servePage } from './page.ts';
import { drainOnQuit } from './quit/drain-on-quit.ts';
import { Quitting } from './quit/quitting.ts';
import { exitWithFailure } from './report-failure.ts';
import { reportSystemState } from './system/report-system-state.ts';
import { followThemeSetting } from './theme.ts';
import { updateHandlers } from './updates/update-handlers.ts';
import { actWhenDone, whenDoneHandlers } from './when-done/when-done.ts';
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

  // Only the fallback runtime for development needs a binding of its own.
  const sqliteBinding = process.env.SLUICE_SQLITE_BINDING;
  const resolveSystemProxy = (url: string): Promise<string> =>
    app.whenReady().then(() => session.defaultSession.resolveProxy(url));
  const connecting = connectEngine({ home, runs: 'everything', sqliteBinding, resolveSystemProxy });
  const [engine] = await Promise.all([connecting, app.whenReady(), whenGpuSettles()]);
  const quitting = new Quitting(app);
  const onQuit = drainOnQuit(quitting, () => engine.close(), log);
  recordEngine(log, engine);

  const window = new MainWindow(quitting);
  const entries = new MenuEntries();
  const desktop: Desktop = {
    ...{ home, engine, window, quitting, onQuit },
    send: sendTo(window),
    present: presentIn(window),
    onOpen: (listener) => launches.onOpen(listener),
    setMenuEntries: (feature, added) => entries.set(feature, added),
    notify: (note) => showNotification({ ...note, onClick: note.onClick ?? (() => window.show()) }),
    log: (message) => log.write('info', message),
  };
  const activity = await followActivity(engine);
  quitting.askFirst(discardQuestion('quit', window, activity));
  reportSystemState(desktop, activity);
  const whenDone = actWhenDone(desktop, activity, notifyOfTasks(desktop, activity));
  confineWebContents();
  servePage();
  serveWindow(desktop, {
    ...desktopHandlers(desktop, log),
    ...whenDoneHandlers(whenDone),
    ...fileHandlers(desktop),
    ...browserHandlers(desktop),
    ...updateHandlers(desktop),
  });
  followThemeSetting(activity);
  offerOpenRequests(desktop);
  launches.release();
  await startShell(desktop, {
    activity,
    whenDone,
    entries,
    actions: menuActions(desktop, activity, whenDone),
  });
}

start().catch(exitWithFailure);
