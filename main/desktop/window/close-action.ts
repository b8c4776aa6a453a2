import { setImmediate } from 'node:timers/promises';
import { app, type BrowserWindow } from 'electron';
import { hasWork, type Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import { text } from '../text/en.ts';
import { hasTray } from '../tray/find-tray.ts';

/** Decides what closing the window does, so that the app is never left running out of reach. */
export function handleClosing(
  { engine, window, quitting, notify }: Desktop,
  activity: Activity,
): void {
  let hasExplained = false;

  async function isNeeded(): Promise<boolean> {
    if (hasWork(await engine.call('queue.summary', {}))) return true;
    return (await engine.call('sync.pairs', {})).some(
      ({ watch, schedule }) => watch || schedule !== null,
    );
  }

  async function close(closing: BrowserWindow): Promise<void> {
    // Electron ignores a quit that is asked for while a window's closing is being decided.
    await setImmediate();
    const { onClose } = activity.settings;
    if (onClose === 'quit') return app.quit();
    if (await hasTray()) return closing.destroy();
    if (!(await isNeeded())) return app.quit();
    if (!closing.isDestroyed()) closing.minimize();
    if (hasExplained) return;
    hasExplained = true;
    notify({ title: text.notification.minimised, body: text.notification.minimisedWhy });
  }

  window.onOpen((opened) => {
    opened.on('close', (event) => {
      if (quitting.hasStarted || activity.settings.onClose === 'background') return;
      event.preventDefault();
      close(opened).catch((error: unknown) => {
        console.error('Could not tell whether Sluice is still needed:', error);
        app.quit();
      });
    });
  });
}
