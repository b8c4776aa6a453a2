import type { BaseWindow, Event } from 'electron';

interface SessionEndParts {
  endSession: () => void;
  isTransferring: () => boolean;
}

/** At log-off and shutdown, Windows sends no signal and no quit event. It only tells windows. */
export function drainAtSessionEnd(
  window: Pick<BaseWindow, 'on' | 'isVisible'>,
  { endSession, isTransferring }: SessionEndParts,
): void {
  window.on('query-session-end', (event: Event) => {
    // Windows then waits for the app to exit. It kills an app that objects with no visible window.
    if (window.isVisible() && isTransferring()) event.preventDefault();
    endSession();
  });
  window.on('session-end', endSession);
}
