import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, test } from 'vitest';
import type { MenuActions } from '../../main/desktop/menus/menu-actions.ts';
import { MenuThrottle } from '../../main/desktop/tray/menu-throttle.ts';
import {
  trayIcon,
  trayMenu,
  trayStatus,
  type TrayState,
} from '../../main/desktop/tray/tray-menu.ts';
import type { QueueSummary, StateCounts } from '../../shared/task.ts';

function stateOf(
  counts: Partial<StateCounts>,
  totals: Partial<QueueSummary> = {},
  settings: Partial<TrayState['settings']> = {},
): TrayState {
  const none = { waiting: 0, running: 0, paused: 0, done: 0, failed: 0, cancelled: 0 };
  return {
    summary: {
      bytes: 0,
      totalBytes: 0,
      bytesPerSecond: 0,
      ...totals,
      counts: { ...none, ...counts },
    },
    settings: { speedLimit: 0, slowMode: false, queuePaused: false, ...settings },
    whenDone: { action: 'nothing', dueAt: null },
    ...{ running: [], pairs: [], entries: [], hasUnseenError: false, isSteady: false },
  };
}

const menuOf = (state: TrayState) => trayMenu(state, {} as MenuActions);
const itemOf = (state: TrayState, label: string) =>
  menuOf(state).find((item) => item.label === label);

test.each([
  ['Idle', 'idle', stateOf({ done: 3, failed: 1 })],
  ['Idle', 'error', { ...stateOf({ failed: 1 }), hasUnseenError: true }],
  ['2 paused', 'paused', stateOf({ paused: 2 })],
  ['4 waiting', 'idle', stateOf({ waiting: 4 })],
  ['Queue paused', 'paused', stateOf({ waiting: 4 }, {}, { queuePaused: true })],
  ['1 active · 200 KiB/s', 'busy', stateOf({ running: 1, paused: 1 }, { bytesPerSecond: 204_800 })],
  ['2 active · 0 B/s · 99%', 'busy', stateOf({ running: 2 }, { bytes: 999, totalBytes: 1000 })],
])('the status reads "%s" and the icon looks %s', (status, look, state) => {
  expect([trayStatus(state), trayIcon(state)]).toEqual([status, look]);
});

test('pause and resume are offered only when they would do something', () => {
  const offered = (state: TrayState) =>
    ['Pause all', 'Resume all'].filter((label) => itemOf(state, label)?.enabled);
  expect(offered(stateOf({ done: 1 }))).toEqual([]);
  expect(offered(stateOf({ waiting: 1 }))).toEqual(['Pause all']);
  expect(offered(stateOf({ paused: 1 }))).toEqual(['Resume all']);
  expect(offered(stateOf({}, {}, { queuePaused: true }))).toEqual(['Resume all']);
});

test('a limit that is no preset appears, ticked, among them', () => {
  const state = stateOf({}, {}, { speedLimit: 300 * 1024 });
  const limits = itemOf(state, 'Speed limit')?.submenu as Item[];
  expect(limits.slice(0, 3).map(({ label, checked }) => [label, checked])).toEqual([
    ['No limit', false],
    ['256 KiB/s', false],
    ['300 KiB/s', true],
  ]);
});

test('the first five tasks are listed, with their names as plain text', () => {
  const names = ['R&D.zip', 'a\tb\u202e.exe', `${'x'.repeat(99)}.iso`, 'd', 'e', 'f', 'g'];
  const running = names.map((name) => ({ name, bytes: 1, totalBytes: name === 'e' ? null : 2 }));
  const labels = menuOf({ ...stateOf({ running: 7 }), running }).map(({ label }) => label);
  expect(labels.slice(1, 7)).toEqual([
    'R&&D.zip · 50%',
    'a b .exe · 50%',
    `${'x'.repeat(26)}…${'x'.repeat(9)}.iso · 50%`,
    'd · 50%',
    'e · 1 B',
    '2 more…',
  ]);
});

test("only those of a feature's entries that ask for it are in the tray", () => {
  const entries = [{ label: 'Check' }, { label: 'Restart', inTray: true, click: () => undefined }];
  const state = { ...stateOf({}), entries };
  expect([itemOf(state, 'Check'), itemOf(state, 'Restart')?.enabled]).toEqual([undefined, true]);
});

test("an XEmbed tray's menu follows its controls at once, and its tasks seldom", () => {
  const pace = new MenuThrottle();
  const decide = (state: TrayState, now: number) =>
    pace.decide(menuOf({ ...state, isSteady: true }), true, now);
  expect(decide(stateOf({ running: 1 }), 0)).toBe('replace');
  expect(decide(stateOf({ running: 1 }, { bytesPerSecond: 5 }), 1000)).toBe('keep');
  expect(decide(stateOf({ running: 2 }), 2000)).toBe('later');
  expect(decide(stateOf({ running: 2 }), 20_000)).toBe('replace');
  expect(decide(stateOf({ paused: 2 }), 21_000)).toBe('replace');
});
