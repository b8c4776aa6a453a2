import { app } from 'electron';

/** Makes every way of quitting wait for `drain`, and closing the window not one of them. */
export function drainOnQuit(drain: () => Promise<void>): void {
  // Without a listener, Electron quits with its last window.
  app.on('window-all-closed', () => undefined);
  // Electron's own handlers quit on the first signal, but die undrained on a second.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => app.quit());

  let draining: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    draining ??= drain().then(
      () => app.exit(0),
      (error: unknown) => {
        console.error('Sluice could not stop cleanly:', error);
        app.exit(1);
      },
    );
  });
}
