import type { Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import { text } from '../text/en.ts';
import { Batches, describeOutcome, type Outcome } from './batches.ts';

/** Batches that end this close together share a notification. */
const DEBOUNCE_MS = 1500;
/** How many waiting tasks are checked for the rest of a batch. */
const LOOK_AHEAD = 50;

const LONG_WAITS = ['network', 'queue-hours', 'battery', 'metered'];

export interface TaskNotifications {
  /** Notifies now, whatever the settings say, that nothing is left to do. */
  announceAllEnded: () => void;
}

/** Sends one notification for each batch of tasks, and one if the engine has to stop. */
export function notifyOfTasks(desktop: Desktop, activity: Activity): TaskNotifications {
  const { engine, window, notify } = desktop;
  const batches = new Batches();
  let timer: NodeJS.Timeout | undefined;
  let lastStall = '';

  const isFocused = () => window.current?.isFocused() ?? false;
  const showTasks =
    ({ failed }: Outcome) =>
    () => {
      const view = failed > 0 ? 'failed' : 'done';
      desktop.present('desktop.command', { type: 'show', screen: 'tasks', view });
    };

  async function notifyOfEndedBatches(): Promise<void> {
    const page = { offset: 0, limit: LOOK_AHEAD };
    const { tasks } = await engine.call('tasks.list', {
      selection: { states: ['waiting'] },
      ...page,
    });
    // A task that may not start for hours must not delay the notification.
    const soon = tasks.filter(({ waitingFor }) => !LONG_WAITS.includes(waitingFor?.type ?? ''));
    const outcome = batches.takeEnded([...activity.running, ...soon]);
    const { notifications } = activity.settings;
    const isWanted =
      notifications === 'all' || (notifications === 'failures' && outcome.failed > 0);
    const note = describeOutcome(outcome);
    if (note && isWanted && !isFocused()) notify({ ...note, onClick: showTasks(outcome) });
  }

  function scheduleCheck(): void {
    if (batches.isEmpty) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      notifyOfEndedBatches().catch((error: unknown) => console.warn('Could not notify:', error));
    }, DEBOUNCE_MS);
  }

  engine.on('tasks.ended', (tasks) => {
    for (const task of tasks) batches.add(task);
    scheduleCheck();
  });
  engine.on('tasks.changed', ({ listChanged }) => listChanged && scheduleCheck());
  engine.on('engine.stalled', ({ message }) => {
    // It comes again every few seconds for as long as the cause lasts.
    if (message === lastStall || activity.settings.notifications === 'none' || isFocused()) return;
    lastStall = message;
    notify({ title: text.notification.stalled, body: message });
  });

  return {
    announceAllEnded() {
      const outcome = batches.takeEnded([]);
      const body = describeOutcome(outcome)?.title ?? '';
      notify({ title: text.whenDone.allEnded, body, onClick: showTasks(outcome) });
    },
  };
}
