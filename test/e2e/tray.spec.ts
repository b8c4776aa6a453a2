import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import { expect, minimise, test } from './linux-desktop.ts';
import {
  expectBytesAbove,
  taskNamed,
  expectState,
  MIB,
  serveRandomFile,
  startSlowDownload,
} from './transfers.ts';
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
  await expect.poll(tray.look).toBe('busy');
  expect((await tray.labels())[1]).toMatch(/^film\.bin · \d+%$/);

  await tray.choose('Pause all');
  await expectState(sluice, 'film.bin', 'paused');
  await expect.poll(tray.status).toBe('1 paused');
  expect(await tray.look()).toBe('paused');

  await sluice.call('settings.update', { queuePaused: true });
  await tray.choose('Resume all');
  await expectState(sluice, 'film.bin', 'running');

  await tray.choose('256 KiB/s');
  await expect.poll(() => sluice.call('settings.get', {})).toMatchObject({ speedLimit: 262_144 });
  await expect.poll(tray.checked).toContain('256 KiB/s');

  for (const slowMode of [true, false]) {
    await tray.choose('Slow mode');
    await expect.poll(() => sluice.call('settings.get', {})).toMatchObject({ slowMode });
    await expect.poll(async () => (await tray.checked()).includes('Slow mode')).toBe(slowMode);
  }

  await tray.choose('No limit');
  await expectState(sluice, 'film.bin', 'done');
  await expect.poll(tray.status).toBe('Idle');
  expect(await tray.look()).toBe('idle');
});

test('the tray brings a closed window back, and quits', async ({ launchApp }) => {
  const sluice = await launchApp();
  const tray = await watchTray(sluice);
  await sluice.call('settings.update', { onClose: 'background' });
  await sluice.window.close();

  const opened = sluice.app.waitForEvent('window');
  await tray.choose('Add download…');
  await expect((await opened).getByRole('dialog', { name: 'Add download' })).toBeVisible();

  await tray.choose('Quit');
  expect(await sluice.exited).toBe(0);
});

test('the icon shows an error until the user has come to look', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  const nginx = await startNginx();
  const sluice = await launchApp({ env: desktop.env });
  const tray = await watchTray(sluice);
  await minimise(sluice);
  await sluice.call('downloads.add', {
    items: [{ url: `${nginx.url}/none` }],
    dir: folders.downloads,
  });
  await expect.poll(tray.look).toBe('error');

  await tray.choose('Show 1 failed');
  await expect(sluice.window.getByRole('heading', { name: 'Failed', level: 1 })).toBeVisible();
  await expect.poll(tray.look).toBe('idle');
});

test('the tray syncs a pair, or all of them', async ({ folders, launchApp }) => {
  const sluice = await launchApp();
  const tray = await watchTray(sluice);
  const arrived = (pair: string, file: string) => existsSync(join(folders.downloads, pair, file));
  async function addPair(name: string): Promise<void> {
    const setup = { ...DEFAULT_SETUP, left: folders.served, right: join(folders.downloads, name) };
    await mkdir(setup.right);
    await sluice.call('sync.savePair', { name, setup, schedule: null, watch: false });
  }
  await writeFile(join(folders.served, 'a'), 'a');
  await addPair('Photos');
  await tray.choose('Sync now');
  await expect.poll(() => arrived('Photos', 'a')).toBe(true);

  await addPair('Notes');
  await tray.choose('Notes');
  await expect.poll(() => arrived('Notes', 'a')).toBe(true);
  await expect.poll(async () => (await sluice.call('queue.summary', {})).counts.done).toBe(2);
  await writeFile(join(folders.served, 'b'), 'b');
  await tray.choose('All pairs');
  await expect.poll(() => arrived('Photos', 'b') && arrived('Notes', 'b')).toBe(true);
});

test("a real tray's menu stays open during a transfer, and pauses it", async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  await desktop.startTray();
  const sluice = await launchApp({ env: desktop.env });
  const tray = await watchTray(sluice);
  await startSlowDownload(sluice, `${(await startNginx()).url}/film.bin`, folders.downloads);
  await expect.poll(tray.labels).toContain('film.bin');

  await desktop.run('xdotool', 'mousemove', '12', '12', 'click', '3');
  // Four more seconds of progress at this limit.
  await expectBytesAbove(
    sluice,
    'film.bin',
    ((await taskNamed(sluice, 'film.bin'))?.bytes ?? 0) + MIB / 4,
  );
  // Past the task and "Add download".
  await desktop.run('xdotool', 'key', 'Down', 'Down', 'Down', 'Return');
  await expectState(sluice, 'film.bin', 'paused');
});
