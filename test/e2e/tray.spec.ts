import { expect, test } from '../support/app.ts';
import { expectState, MIB, serveRandomFile, startSlowDownload } from './transfers.ts';
import { watchTray } from './watch-tray.ts';

test('the tray shows progress, pauses, resumes and limits the speed', async ({
  folders,
  launchApp,
  startNginx,
}) => {
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const nginx = await startNginx();
  const sluice = await launchApp();
  const tray = await watchTray(sluice);
  await startSlowDownload(sluice, `${nginx.url}/film.bin`, folders.downloads);
  await expect.poll(tray.status).toMatch(/^1 active · [1-9][\d.]* KiB\/s · \d+%$/);

  await tray.choose('Pause all');
  await expectState(sluice, 'film.bin', 'paused');
  await expect.poll(tray.status).toBe('1 paused');

  await sluice.call('settings.update', { queuePaused: true });
  await tray.choose('Resume all');
  await expectState(sluice, 'film.bin', 'running');

  await tray.choose('256 KiB/s');
  await expect.poll(() => sluice.call('settings.get', {})).toMatchObject({ speedLimit: 262_144 });
  await expect.poll(tray.checked).toBe('256 KiB/s');

  await tray.choose('No limit');
  await expectState(sluice, 'film.bin', 'done');
  await expect.poll(tray.status).toBe('Idle');
});

test('the tray brings a closed window back, and quits', async ({ launchApp }) => {
  const sluice = await launchApp();
  const tray = await watchTray(sluice);
  await sluice.call('settings.update', { speedLimit: MIB });
  await sluice.window.close();

  const opened = sluice.app.waitForEvent('window');
  await tray.choose('Show Sluice');
  await expect((await opened).getByRole('button', { name: 'Add download' }).first()).toBeVisible();

  await tray.choose('Quit');
  expect(await sluice.exited).toBe(0);
});
