import { BaseWindow, powerMonitor, type Event } from 'electron';
import type { Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import { drainAtSessionEnd } from './session-end.ts';

/** Saves progress and quits when the user logs off or the computer shuts down. */
export function watchSession({ window, quitting }: Desktop, activity: Activity): void {
  const endSession = () => quitting.endSession();
  if (process.platform !== 'win32') {
    // Electron documents the event argument, but its types leave it out.
    powerMonitor.on('shutdown', (event?: Event) => {
      event?.preventDefault();
      endSession();
    });
    return;
  }
  const parts = { endSession, isTransferring: () => activity.running.length > 0 };
  // In the tray Sluice has no window to be told. This one has no page, so it costs little.
  drainAtSessionEnd(new BaseWindow({ show: false, skipTaskbar: true }), parts);
  window.onOpen((opened) => drainAtSessionEnd(opened, parts));
}
