import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import manifest from '../../package.json' with { type: 'json' };
import { appCommand, expect, test, type RunningApp } from '../support/app.ts';
import {
  expectState,
  MIB,
  serveRandomFile,
  sha256Of,
  startSlowDownload,
  taskNamed,
} from './transfers.ts';

const windowCount = ({ app }: RunningApp) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length);

async function spawnApp(home: string) {
  const { executablePath, args, env } = await appCommand({ home });
  return spawn(executablePath, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
}

test('the app knows its name and keeps its profile in the data folder', async ({
  folders,
  launchApp,
}) => {
  const { app } = await launchApp();
  expect(
    await app.evaluate(({ app }) => [app.name, app.getVersion(), app.getPath('userData')]),
  ).toEqual(['Sluice', manifest.version, join(folders.home, 'electron')]);
});

test('a second start shows the first window and ends', async ({ folders, launchApp }) => {
  const first = await launchApp();
  await first.call('settings.update', { onClose: 'background' });
  await first.window.close();
  await expect.poll(() => windowCount(first)).toBe(0);

  for (let start = 0; start < 2; start++) {
    expect(await once(await spawnApp(folders.home), 'exit')).toEqual([0, null]);
    await expect.poll(() => windowCount(first)).toBe(1);
  }
});

test('another data folder gets an app of its own', async ({ folders, launchApp }) => {
  const first = await launchApp();
  const other = await launchApp({ home: join(folders.home, 'other') });
  expect((await first.call('engine.info', {})).home).toBe(folders.home);
  expect((await other.call('engine.info', {})).home).toBe(join(folders.home, 'other'));
});

test('a reloaded window shows the current state', async ({ folders, launchApp, startNginx }) => {
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const nginx = await startNginx();
  const sluice = await launchApp();
  await startSlowDownload(sluice, `${nginx.url}/film.bin`, folders.downloads);
  // A paused task sends no events, so the row can only come from a fresh snapshot.
  await sluice.call('tasks.control', { action: 'pause', selection: {} });

  await sluice.window.reload();
  const row = sluice.window.getByRole('row').filter({ hasText: 'film.bin' });
  await row.getByRole('button', { name: /^Resume/ }).click();
  await expect(row.getByRole('button', { name: /^Pause/ })).toBeVisible();
});

for (const signal of ['SIGTERM', 'SIGINT'] as const) {
  test(`${signal} quits without losing progress`, async ({ folders, launchApp, startNginx }) => {
    const hash = await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
    const nginx = await startNginx();
    const before = await launchApp();
    await startSlowDownload(before, `${nginx.url}/film.bin`, folders.downloads);
    const seen = await taskNamed(before, 'film.bin');
    before.app.process().kill(signal);
    expect(await before.exited).toBe(0);
    // SQLite removes its log only when the database is closed in good order.
    expect((await readdir(folders.home)).filter((name) => name.endsWith('-wal'))).toEqual([]);

    const after = await launchApp();
    expect((await taskNamed(after, 'film.bin'))?.bytes).toBeGreaterThanOrEqual(seen?.bytes ?? NaN);
    await after.call('settings.update', { speedLimit: 0 });
    await expectState(after, 'film.bin', 'done');
    expect(await sha256Of(join(folders.downloads, 'film.bin'))).toBe(hash);
  });
}

test('the theme setting decides the colour scheme, also after a restart', async ({ launchApp }) => {
  const isDark = ({ window }: RunningApp) =>
    window.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);
  const before = await launchApp();
  await before.call('settings.update', { theme: 'light' });
  await expect.poll(() => isDark(before)).toBe(false);
  await before.call('settings.update', { theme: 'dark' });
  await expect.poll(() => isDark(before)).toBe(true);
  await before.close();

  expect(await isDark(await launchApp())).toBe(true);
});

test('a newer database is refused with a reason, and left as it is', async ({
  folders,
  launchApp,
}) => {
  await (await launchApp()).close();
  const file = join(folders.home, 'sluice.db');
  const database = new Database(file, { fileMustExist: true });
  database.pragma('user_version = 9999');
  database.close();
  const content = await readFile(file);

  const app = await spawnApp(folders.home);
  const exited = once(app, 'exit');
  let errors = '';
  app.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  try {
    await expect.poll(() => errors).toMatch(/Sluice cannot start\. .*newer/);
  } finally {
    // The same text waits in a native box, which Playwright cannot press.
    app.kill('SIGKILL');
    await exited;
  }
  expect((await readFile(file)).equals(content)).toBe(true);
});
