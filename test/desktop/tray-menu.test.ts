import type { MenuItemConstructorOptions } from 'electron';
import { expect, test, vi } from 'vitest';
import { trayMenu, trayStatus, type TrayState } from '../../main/desktop/tray-menu.ts';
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
    settings: { speedLimit: 0, queuePaused: false, ...settings },
  };
}

function itemOf(state: TrayState, label: string) {
  const actions = {
    pauseAll: vi.fn(),
    resumeAll: vi.fn(),
    limitSpeed: vi.fn(),
    show: vi.fn(),
    quit: vi.fn(),
  };
  return trayMenu(state, actions).find((item) => item.label === label);
}

test.each([
  ['Idle', stateOf({ done: 3 })],
  ['2 paused', stateOf({ paused: 2 })],
  ['4 waiting', stateOf({ waiting: 4, paused: 1 })],
  ['Queue paused', stateOf({ waiting: 4 }, {}, { queuePaused: true })],
  ['1 active · 2.0 KiB/s', stateOf({ running: 1 }, { bytes: 50, bytesPerSecond: 2048 })],
  ['2 active · 0 B/s · 99%', stateOf({ running: 2 }, { bytes: 999, totalBytes: 1000 })],
])('the status reads "%s"', (status, state) => {
  expect(trayStatus(state)).toBe(status);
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
  const limits = itemOf(state, 'Speed limit')?.submenu as MenuItemConstructorOptions[];
  expect(limits.slice(0, 4).map(({ label, checked }) => [label, checked])).toEqual([
    ['No limit', false],
    ['256 KiB/s', false],
    ['300 KiB/s', true],
    ['1.0 MiB/s', false],
  ]);
});
