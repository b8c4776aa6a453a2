import { app } from 'electron';
import type { Handlers } from '../../../shared/api/method.ts';
import type { whenDoneMethods } from '../../../shared/ipc.ts';
import { hasWork, type Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import type { TaskNotifications } from '../notifications/task-notifications.ts';
import { reportFailure } from '../report-failure.ts';
import { text } from '../text/en.ts';
import { runPowerCommand } from './power-commands.ts';
import { WhenDoneSwitch } from './when-done-switch.ts';

/** Carries out the user's choice when the last task ends. */
export function actWhenDone(
  desktop: Desktop,
  activity: Activity,
  notifications: TaskNotifications,
): WhenDoneSwitch {
  const { engine, window, notify, log } = desktop;
  const whenDone = new WhenDoneSwitch((action) => {
    log(`All is done: ${action}.`);
    if (action === 'quit') return app.quit();
    runPowerCommand(action).catch((error: unknown) =>
      reportFailure(text.whenDone.failed[action], error),
    );
  });
  whenDone.onChange(() => desktop.send('whenDone.changed', whenDone.state));

  // The queue also empties when the user pauses or cancels the rest, which does not count.
  let lastEndedByItself = false;
  engine.on('tasks.ended', (tasks) => {
    const state = tasks.at(-1)?.state;
    lastEndedByItself = state === 'done' || state === 'failed';
  });
  activity.follow(() => {
    if (hasWork(activity.summary)) whenDone.postpone();
  });
  engine.on('queue.finished', () => {
    const { action, dueAt } = whenDone.state;
    if (action === 'nothing' || dueAt !== null || !lastEndedByItself) return;
    if (action === 'notify') {
      whenDone.choose('nothing');
      return notifications.announceAllEnded();
    }
    const seconds = activity.settings.countdownSeconds;
    whenDone.startCountdown(action, seconds);
    notify({ title: text.whenDone.allEnded, body: text.whenDone.coming[action](seconds) });
    window.show();
  });
  return whenDone;
}

export function whenDoneHandlers(whenDone: WhenDoneSwitch): Handlers<typeof whenDoneMethods> {
  return {
    'whenDone.get': () => whenDone.state,
    'whenDone.set': ({ action }) => whenDone.choose(action),
    'whenDone.skipCountdown': () => whenDone.skipCountdown(),
  };
}
