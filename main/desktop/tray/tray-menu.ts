import type { MenuItemConstructorOptions as Item } from 'electron';
import type { Settings } from '../../../shared/settings.ts';
import type { QueueSummary, Task } from '../../../shared/task.ts';
import { hasWork } from '../activity.ts';
import type { MenuEntry } from '../menu-entries.ts';
import type { MenuActions } from '../menus/menu-actions.ts';
import { entryItem, queueItems, type QueueChoices } from '../menus/queue-items.ts';
import { text } from '../text/en.ts';
import { asMenuLabel } from '../text/plain-text.ts';

const MAX_TASKS = 5;
const MAX_PAIRS = 20;

export interface TrayState extends QueueChoices {
  summary: QueueSummary;
  settings: Pick<Settings, 'speedLimit' | 'slowMode' | 'queuePaused'>;
  running: Pick<Task, 'name' | 'bytes' | 'totalBytes'>[];
  pairs: { id: number; name: string }[];
  entries: MenuEntry[];
  /** Something has gone wrong since the user last came to the window. */
  hasUnseenError: boolean;
  /** Leaves speed and progress to the tooltip, where the menu cannot change while it is open. */
  isSteady: boolean;
}

export type TrayIcon = 'idle' | 'busy' | 'paused' | 'error';

export function trayIcon({ summary, settings, hasUnseenError }: TrayState): TrayIcon {
  if (hasUnseenError) return 'error';
  if (settings.queuePaused) return 'paused';
  if (summary.counts.running > 0) return 'busy';
  return summary.counts.paused > 0 ? 'paused' : 'idle';
}

export function trayStatus({ summary, settings, isSteady }: TrayState): string {
  const { counts, bytes, totalBytes, bytesPerSecond } = summary;
  if (settings.queuePaused) return text.status.queuePaused;
  if (counts.running > 0) {
    if (isSteady) return text.status.active(counts.running);
    const percent = totalBytes > 0 ? [text.percent(bytes / totalBytes)] : [];
    return [text.status.active(counts.running), text.speed(bytesPerSecond), ...percent].join(' · ');
  }
  if (counts.waiting > 0) return text.status.waiting(counts.waiting);
  return counts.paused > 0 ? text.status.paused(counts.paused) : text.status.idle;
}

export function trayMenu(state: TrayState, actions: MenuActions): Item[] {
  const { summary, settings } = state;
  const canResume = summary.counts.paused > 0 || settings.queuePaused;
  const groups: Item[][] = [
    [{ label: trayStatus(state), enabled: false }, ...taskItems(state, actions)],
    [
      ...countdownItems(state, actions),
      ...state.entries.filter(({ inTray }) => inTray).map(entryItem),
    ],
    [
      { label: text.menu.addDownload, click: () => actions.command({ type: 'add-download' }) },
      ...syncItems(state, actions),
      { label: text.menu.pauseAll, enabled: hasWork(summary), click: actions.pauseAll },
      { label: text.menu.resumeAll, enabled: canResume, click: actions.resumeAll },
    ],
    // The keys work only in the window.
    queueItems(state, actions).map((item) => ({ ...item, accelerator: undefined })),
    [
      { label: text.menu.show, click: actions.show },
      { label: text.menu.quit, click: actions.quit },
    ],
  ];
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group): Item[] => [{ type: 'separator' }, ...group])
    .slice(1);
}

function taskItems({ running, summary, isSteady }: TrayState, actions: MenuActions): Item[] {
  const leadsTo = (view: string, label: string): Item => ({
    label,
    click: () => actions.command({ type: 'show', screen: 'tasks', view }),
  });
  const items = running.slice(0, MAX_TASKS).map(({ name, bytes, totalBytes }) => {
    const progress = totalBytes ? text.percent(bytes / totalBytes) : text.bytes(bytes);
    return leadsTo('running', asMenuLabel(name) + (isSteady ? '' : ` · ${progress}`));
  });
  const { failed } = summary.counts;
  if (running.length > MAX_TASKS)
    items.push(leadsTo('running', text.menu.more(running.length - MAX_TASKS)));
  if (failed > 0) items.push(leadsTo('failed', text.menu.showFailed(failed)));
  return items;
}

function countdownItems({ whenDone }: TrayState, actions: MenuActions): Item[] {
  if (whenDone.dueAt === null) return [];
  return [
    {
      label: text.whenDone.cancel[whenDone.action],
      click: () => actions.chooseWhenDone('nothing'),
    },
  ];
}

function syncItems({ pairs }: TrayState, actions: MenuActions): Item[] {
  const syncAll = () => actions.sync(pairs.map(({ id }) => id));
  if (pairs.length === 0) return [];
  if (pairs.length === 1) return [{ label: text.menu.syncNow, click: syncAll }];
  const each = pairs
    .slice(0, MAX_PAIRS)
    .map(({ id, name }) => ({ label: asMenuLabel(name), click: () => actions.sync([id]) }));
  const submenu: Item[] = [
    { label: text.menu.allPairs, click: syncAll },
    { type: 'separator' },
    ...each,
  ];
  return [{ label: text.menu.syncNow, submenu }];
}
