import { app } from 'electron';
import type { Desktop } from '../desktop.ts';
import type { RotatingLog } from '../log/rotating-log.ts';
import type { Quitting } from './quitting.ts';

/** Makes every way of quitting wait for `drain`, and closing the window not one of them. */
export function drainOnQuit(
  quitting: Quitting,
  drain: () => Promise<void>,
  log: RotatingLog,
): Desktop['onQuit'] {
  // Without a listener, Electron quits with its last window.
  app.on('window-all-closed', () => undefined);
  // Electron's own handlers quit on the first signal, but die undrained on a second.
  process.on('SIGINT', () => quitting.now());
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => quitting.endSession());

  const cleanUps: Parameters<Desktop['onQuit']>[0][] = [drain];
  const finish = async (): Promise<void> => {
    for (const cleanUp of cleanUps) await cleanUp();
    log.write('info', 'Sluice stopped.');
  };
  const exit = (status: number) => log.flushed().then(() => app.exit(status));
  let draining: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    draining ??= finish().then(
      () => exit(0),
      (error: unknown) => {
        console.error('Sluice could not stop cleanly:', error);
        return exit(1);
      },
    );
  });
  return (cleanUp) => void cleanUps.push(cleanUp);
}
