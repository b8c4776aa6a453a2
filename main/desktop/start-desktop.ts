import { session } from 'electron';
import { connectEngine } from '../control/connect-engine.ts';
import { followActivity } from './activity.ts';
import { browserHandlers } from './browser/browser-handlers.ts';
import { discardQuestion } from './confirm-discard.ts';
import { desktopHandlers } from './desktop-handlers.ts';
import type { Desktop } from './desktop.ts';
import { fileHandlers } from './files/file-handlers.ts';
import { dispatcher, presentIn, sendTo } from './ipc.ts';
import type { Launches } from './launches.ts';
import { recordEngine } from './log/record-events.ts';
import type { RotatingLog } from './log/rotating-log.ts';
import { MenuEntries } from './menu-entries.ts';
import { menuActions } from './menus/menu-actions.ts';
import { showNotification } from './notifications/notify.ts';
import { notifyOfTasks } from './notifications/task-notifications.ts';
import { offerOpenRequests } from './offer-open-requests.ts';
import type { Dispatch } from './page-calls.ts';
import { drainOnQuit } from './quit/drain-on-quit.ts';
import { startShell } from './startup.ts';
import { reportSystemState } from './system/report-system-state.ts';
import { followThemeSetting } from './theme.ts';
import { updateHandlers } from './updates/update-handlers.ts';
import { actWhenDone, whenDoneHandlers } from './when-done/when-done.ts';

interface StartedParts extends Pick<Desktop, 'home' | 'window' | 'quitting'> {
  log: RotatingLog;
  launches: Launches;
  answerCalls: (dispatch: Dispatch) => void;
}

/** Starts the engine and wires every feature of the desktop to it. */
export async function startDesktop(parts: StartedParts): Promise<void> {
  const { home, window, quitting, log, launches } = parts;
  const engine = await connectEngine({
    home,
    runs: 'everything',
    // Only the fallback runtime for development needs a binding of its own.
    sqliteBinding: process.env.SLUICE_SQLITE_BINDING,
    resolveSystemProxy: (url) => session.defaultSession.resolveProxy(url),
  });
  const onQuit = drainOnQuit(quitting, () => engine.close(), log);
  recordEngine(log, engine);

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
  engine.onAny(sendTo(window));
  parts.answerCalls(
    dispatcher(desktop, {
      ...desktopHandlers(desktop, log),
      ...whenDoneHandlers(whenDone),
      ...fileHandlers(desktop),
      ...browserHandlers(desktop),
      ...updateHandlers(desktop),
    }),
  );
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
