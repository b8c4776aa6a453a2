import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { WhenDoneSwitch } from '../../main/desktop/when-done/when-done-switch.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function countingDown() {
  const act = vi.fn();
  const whenDone = new WhenDoneSwitch(act);
  whenDone.startCountdown('sleep', 60);
  vi.advanceTimersByTime(59_000);
  return { whenDone, act };
}

test('it acts once, when the countdown ends', () => {
  const { whenDone, act } = countingDown();
  expect(act).not.toHaveBeenCalled();
  vi.runAllTimers();
  whenDone.skipCountdown();
  expect(act.mock.calls).toEqual([['sleep']]);
  expect(whenDone.state).toEqual({ action: 'nothing', dueAt: null });
});

test('new work ends the countdown and keeps the choice', () => {
  const { whenDone, act } = countingDown();
  whenDone.postpone();
  vi.runAllTimers();
  expect(act).not.toHaveBeenCalled();
  expect(whenDone.state).toEqual({ action: 'sleep', dueAt: null });
});

test('a countdown that the machine slept through does nothing on waking', () => {
  const { whenDone, act } = countingDown();
  vi.setSystemTime(Date.now() + 3_600_000);
  vi.runAllTimers();
  expect(act).not.toHaveBeenCalled();
  expect(whenDone.state.action).toBe('nothing');
});
