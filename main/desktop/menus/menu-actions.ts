import { app, shell } from 'electron';
import type { DesktopCommand, WhenDoneAction } from '../../../shared/desktop/behaviour.ts';
import type { Activity } from '../activity.ts';
import { discardQuestion } from '../confirm-discard.ts';
import type { Desktop } from '../desktop.ts';
import { logPath } from '../log/rotating-log.ts';
import { reportFailure } from '../report-failure.ts';
import { text } from '../text/en.ts';
import type { WhenDoneSwitch } from '../when-done/when-done-switch.ts';

/** What the entries of the app's menu and the tray's do. */
export interface MenuActions {
  command: (command: DesktopCommand) => void;
  pauseAll: () => void;
  resumeAll: () => void;
  limitSpeed: (bytesPerSecond: number) => void;
  setSlowMode: (slowMode: boolean) => void;
  chooseWhenDone: (action: WhenDoneAction) => void;
  sync: (pairIds: number[]) => void;
  showLog: () => void;
  show: () => void;
  quit: () => void;
}

export function menuActions(
  desktop: Desktop,
  activity: Activity,
  whenDone: WhenDoneSwitch,
): MenuActions {
  const { engine, window, home } = desktop;
  const attempt = (title: string, work: Promise<unknown>) => {
    work.catch((error: unknown) => reportFailure(title, error));
  };
  const pauseAll = async () => {
    if (!(await discardQuestion('pause', window, activity).ask())) return;
    await engine.call('tasks.control', { action: 'pause', selection: {} });
  };
  const resumeAll = async () => {
    await engine.call('tasks.control', { action: 'resume', selection: {} });
    await engine.call('settings.update', { queuePaused: false });
  };
  return {
    command: (command) => desktop.present('desktop.command', command),
    pauseAll: () => attempt(text.failure.pause, pauseAll()),
    resumeAll: () => attempt(text.failure.resume, resumeAll()),
    limitSpeed: (speedLimit) =>
      attempt(text.failure.limit, engine.call('settings.update', { speedLimit })),
    setSlowMode: (slowMode) =>
      attempt(text.failure.limit, engine.call('settings.update', { slowMode })),
    chooseWhenDone: (action) => whenDone.choose(action),
    sync: (pairIds) =>
      attempt(
        text.failure.sync,
        Promise.all(pairIds.map((id) => engine.call('sync.runPair', { id }))),
      ),
    showLog: () => shell.showItemInFolder(logPath(home)),
    show: () => window.show(),
    quit: () => app.quit(),
  };
}
