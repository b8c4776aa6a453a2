import { EventEmitter } from 'node:events';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { whenReadyToShow } from '../../main/desktop/window/ready-to-show.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function hiddenWindow(isDestroyed = false) {
  const parts = { webContents: new EventEmitter(), isDestroyed: () => isDestroyed };
  const window = Object.assign(new EventEmitter(), parts);
  const show = vi.fn();
  whenReadyToShow(window, show);
  return { window, show };
}

test('a window that never paints while hidden is shown once, soon after it has loaded', () => {
  const { window, show } = hiddenWindow();
  window.webContents.emit('did-stop-loading');
  vi.advanceTimersByTime(500);
  expect(show).toHaveBeenCalledOnce();
  window.emit('ready-to-show');
  vi.runAllTimers();
  expect(show).toHaveBeenCalledOnce();
});

test('a window that never loads is shown too, unless it was closed', () => {
  const [open, closed] = [hiddenWindow(), hiddenWindow(true)];
  vi.runAllTimers();
  expect([open.show.mock.calls.length, closed.show.mock.calls.length]).toEqual([1, 0]);
});
