import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JSHandle } from '@playwright/test';
import type { BrowserWindow } from 'electron';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import { closeWindow, expect, test, windowState } from './linux-desktop.ts';
import { MIB, serveRandomFile, sha256Of, startSlowDownload } from './transfers.ts';
import { watchTray } from './watch-tray.ts';

test('with a tray, the window closes and transfers keep running', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  const hash = await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const nginx = await startNginx();
  await desktop.startTray();
  const sluice = await launchApp({ env: desktop.env });
  const tray = await watchTray(sluice);
  await startSlowDownload(sluice, `${nginx.url}/film.bin`, folders.downloads);

  await closeWindow(sluice, desktop);
  await expect.poll(() => windowState(sluice)).toBe('closed');
  const path = join(folders.downloads, 'film.bin');
  expect(existsSync(path)).toBe(false);
  await tray.choose('No limit');
  await expect.poll(() => existsSync(path)).toBe(true);
  expect(await sha256Of(path)).toBe(hash);
});

test('a StatusNotifier watcher counts as a tray', async ({ desktop, launchApp }) => {
  const sluice = await launchApp({ env: desktop.env });
  const tray = await watchTray(sluice);
  await expect.poll(tray.status).toBe('Idle');
  desktop.start('dbus-test-tool', 'echo', '--name=org.kde.StatusNotifierWatcher');
  await desktop.untilOnBus('org.kde.StatusNotifierWatcher');
  await closeWindow(sluice, desktop);
  await expect.poll(() => windowState(sluice)).toBe('closed');
  await tray.choose('Show Sluice');
  await expect.poll(() => windowState(sluice)).toBe('focused');
});

test('once the tray is gone, closing minimises a busy app and quits an idle one', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  const hash = await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const nginx = await startNginx();
  const endTray = await desktop.startTray();
  const sluice = await launchApp({ env: desktop.env });
  await startSlowDownload(sluice, `${nginx.url}/film.bin`, folders.downloads);
  await endTray();

  await closeWindow(sluice, desktop);
  await expect.poll(() => windowState(sluice)).toBe('minimised');
  await expect.poll(() => desktop.notifications()[0]?.[0]).toBe('Sluice is still working');
  await sluice.call('settings.update', { speedLimit: 0 });
  await expect.poll(() => desktop.notifications()[1]?.[0]).toBe('film.bin finished');
  expect(await sha256Of(join(folders.downloads, 'film.bin'))).toBe(hash);

  await sluice.app.evaluate(({ app }) => app.emit('activate'));
  await closeWindow(sluice, desktop);
  expect(await sluice.exited).toBe(0);
});

test('without a tray, a scheduled pair keeps the app alive', async ({
  desktop,
  folders,
  launchApp,
}) => {
  const sluice = await launchApp({ env: desktop.env });
  const setup = { ...DEFAULT_SETUP, left: folders.served, right: folders.downloads };
  await sluice.call('sync.savePair', {
    name: 'Yearly',
    setup,
    schedule: '0 0 1 1 *',
    watch: false,
  });
  await expect
    .poll(() => sluice.call('queue.summary', {}))
    .toMatchObject({ counts: { running: 0, waiting: 0 } });
  await closeWindow(sluice, desktop);
  await expect.poll(() => windowState(sluice)).toBe('minimised');
});

test('closing quits, tray or not, where the user chose that', async ({ desktop, launchApp }) => {
  await desktop.startTray();
  const sluice = await launchApp({ env: desktop.env });
  await sluice.call('settings.update', { onClose: 'quit' });
  await closeWindow(sluice, desktop);
  expect(await sluice.exited).toBe(0);
});

test('the window comes back as it was left', async ({ desktop, launchApp }) => {
  const bounds = { x: 140, y: 90, width: 900, height: 610 };
  const start = async () => {
    const sluice = await launchApp({ env: desktop.env });
    await expect.poll(() => windowState(sluice)).toBe('focused');
    const window = await sluice.app.browserWindow(sluice.window);
    return { ...sluice, window: window as JSHandle<BrowserWindow> };
  };
  const first = await start();
  await first.window.evaluate((window, to) => window.setBounds(to), bounds);
  await expect.poll(() => first.window.evaluate((window) => window.getBounds())).toEqual(bounds);
  await first.close();

  const second = await start();
  await expect.poll(() => second.window.evaluate((window) => window.getBounds())).toEqual(bounds);
  await second.window.evaluate((window) => window.maximize());
  await expect.poll(() => second.window.evaluate((window) => window.isMaximized())).toBe(true);
  await second.close();

  const third = await start();
  await expect.poll(() => third.window.evaluate((window) => window.isMaximized())).toBe(true);
  await third.window.evaluate((window) => window.unmaximize());
  await expect.poll(() => third.window.evaluate((window) => window.getSize())).toEqual([900, 610]);
});
