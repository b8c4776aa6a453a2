import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { deferred } from '../../main/base/async/abort.ts';
import { Quitting } from '../../main/desktop/quit/quitting.ts';
import { drainAtSessionEnd } from '../../main/desktop/quit/session-end.ts';

function emit(target: EventEmitter, name: string): { isPrevented: boolean } {
  const event = { isPrevented: false, preventDefault: () => (event.isPrevented = true) };
  target.emit(name, event);
  return event;
}

/** An app with a download that cannot resume. */
function appAtRisk() {
  const app = Object.assign(new EventEmitter(), {
    hasQuit: false,
    quit: () => void (app.hasQuit ||= !emit(app, 'before-quit').isPrevented),
  });
  const answer = deferred<boolean>();
  const ask = vi.fn(() => answer.promise);
  const quitting = new Quitting(app);
  quitting.askFirst({ isNeeded: () => true, ask });
  return { app, quitting, ask, answer };
}

test('quitting twice asks once, and quits when the user agrees', async () => {
  const { app, ask, answer } = appAtRisk();
  app.quit();
  app.quit();
  expect([app.hasQuit, ask.mock.calls.length]).toEqual([false, 1]);
  answer.resolve(true);
  await expect.poll(() => app.hasQuit).toBe(true);
});

test('a declined restart for an update is forgotten, and the next quit asks again', async () => {
  const { app, quitting, ask, answer } = appAtRisk();
  const restart = vi.fn();
  quitting.request(restart);
  answer.resolve(false);
  await expect.poll(() => (app.quit(), ask.mock.calls.length)).toBe(2);
  expect([app.hasQuit, quitting.hasStarted, restart.mock.calls]).toEqual([false, false, []]);
});

test.for([
  { event: 'query-session-end', isVisible: true, isTransferring: true, delays: true },
  { event: 'query-session-end', isVisible: true, isTransferring: false, delays: false },
  { event: 'query-session-end', isVisible: false, isTransferring: true, delays: false },
  { event: 'session-end', isVisible: true, isTransferring: true, delays: false },
])('Windows log-off quits past an open question: %o', ({ event, delays, ...state }) => {
  const { app, quitting } = appAtRisk();
  const window = Object.assign(new EventEmitter(), { isVisible: () => state.isVisible });
  drainAtSessionEnd(window, {
    endSession: () => quitting.endSession(),
    isTransferring: () => state.isTransferring,
  });
  app.quit();
  expect(emit(window, event).isPrevented).toBe(delays);
  expect([app.hasQuit, quitting.isSessionEnding]).toEqual([true, true]);
});
