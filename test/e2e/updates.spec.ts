import { readdir, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { MIB, serveRandomFile, startSlowDownload } from './transfers.ts';
import {
  expect,
  expectFailure,
  expectUpdate,
  OLD_APP_IMAGE,
  openUpdates,
  test,
} from './updates-fixture.ts';
import { watchTray } from './watch-tray.ts';
import { button, select } from './window-fixture.ts';

const NEW_APP_IMAGE = OLD_APP_IMAGE.replace('1.0.0', '1.1.0');
const textOf = (path: string) => readFile(path, 'utf8').catch(() => undefined);

test('says that updates are off in a build without a feed', async ({ launchApp }) => {
  const app = await launchApp();
  await openUpdates(app);
  await expect(app.window.getByText('made without an update address')).toBeVisible();
  await expect(button(app.window, 'Check now')).toHaveCount(0);
});

test("leaves alone another program's AppImage", async ({ updates }) => {
  await updates.feed.release('1.1.0');
  const app = await updates.launch({ APPDIR: '/tmp/.mount_editor' });
  await expectUpdate(app, { type: 'off', reason: 'not-installed' });
  expect(updates.nginx.requests()).toEqual([]);
});

test('shows notes and progress, and drops a beta on a change to stable', async ({ updates }) => {
  const notes = 'Faster <b>copies</b>';
  await updates.feed.release('1.0.0');
  const beta = await updates.feed.release('1.1.0-beta.1', Buffer.alloc(16 * MIB), notes);
  await writeFile(`${beta.file}.slow`, '');
  const app = await updates.launch();
  const { window } = app;
  const tray = await watchTray(app);
  await openUpdates(app);
  await expect(window.getByText('Up to date.')).toBeVisible();

  await select(window, 'Channel', 'Beta');
  const bar = window.getByRole('progressbar', { name: 'Downloading Sluice 1.1.0-beta.1' });
  await expect(bar).toHaveAttribute('aria-valuenow', /^[1-9]/);
  await expect.poll(tray.labels).toContainEqual(expect.stringMatching(/1\.1\.0-beta\.1 · [1-9]/));
  await window.getByRole('link', { name: /^All/ }).click();
  await tray.choose('What’s new in 1.1.0-beta.1');
  await expect(window.getByText(notes)).toBeVisible();
  const { violations } = await new AxeBuilder({ page: window }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual(
    [],
  );

  await select(window, 'Channel', 'Stable');
  await expect(window.getByText('Up to date.')).toBeVisible();
  expect(await readdir(updates.cache)).toEqual([]);
});

test("installs on the user's word and starts the new version", async ({ updates, folders }) => {
  await updates.feed.release('1.1.0', NEW_APP_IMAGE);
  await serveRandomFile(folders.served, 'slow.bin', 32 * MIB);
  const app = await updates.launch();
  await startSlowDownload(app, `${updates.nginx.url}/slow.bin`, folders.downloads);
  await expect(app.window.getByText('Sluice 1.1.0 is ready to install.')).toBeVisible();
  await (await watchTray(app)).choose('Restart to install Sluice 1.1.0');
  expect(await app.exited).toBe(0);
  await expect.poll(() => textOf(`${updates.appImage}.started`)).toBe('1.1.0\n');
});

test('installs at quit, unless that is turned off or the session ends', async ({ updates }) => {
  const { file } = await updates.feed.release('1.1.0', NEW_APP_IMAGE);
  async function installedAfter(installUpdatesAtQuit: boolean, end: 'quit' | 'SIGTERM') {
    const app = await updates.launch();
    await app.call('settings.update', { installUpdatesAtQuit });
    await expectUpdate(app, { type: 'ready' });
    if (end === 'quit') await app.close();
    else app.app.process().kill(end);
    expect(await app.exited).toBe(0);
    return textOf(updates.appImage);
  }
  expect(await installedAfter(false, 'quit')).toBe(OLD_APP_IMAGE);
  expect(await installedAfter(true, 'SIGTERM')).toBe(OLD_APP_IMAGE);
  expect(await installedAfter(true, 'quit')).toBe(NEW_APP_IMAGE);
  expect(await textOf(`${updates.appImage}.started`)).toBeUndefined();
  const fetches = updates.nginx.requests().filter(({ path }) => path.includes(basename(file)));
  expect(fetches).toHaveLength(1);
});

test('refuses bad packages, plain HTTP and a dead feed, and stays as it is', async ({
  updates,
}) => {
  const { file, manifest } = await updates.feed.release('1.1.0', NEW_APP_IMAGE);
  await writeFile(file, NEW_APP_IMAGE.replace('1.1.0', '6.6.6'));
  const app = await updates.launch();
  await openUpdates(app);
  await expect(app.window.getByText('not the file that was signed')).toBeVisible();
  async function expectRefusal(message: string) {
    await app.call('updates.check', {});
    await expectFailure(app, message);
  }

  await truncate(file, 10);
  await expectRefusal('not the file that was signed');
  await rm(file);
  await expectRefusal('status 404');
  for (const moved of [file, manifest]) {
    await writeFile(`${moved}.moved`, '');
    await expectRefusal('an address without HTTPS');
  }
  expect(updates.nginx.requests().map(({ path }) => path)).not.toContain('/moved');
  await updates.nginx.stop();
  await button(app.window, 'Check now').click();
  await expect(app.window.getByText('could not be reached')).toBeVisible();

  await expect(app.call('updates.install', {})).rejects.toThrow('No update is ready');
  await app.close();
  expect(await textOf(updates.appImage)).toBe(OLD_APP_IMAGE);
});

test('comes back as it was, and says why, when the waiting package rots', async ({ updates }) => {
  const { file } = await updates.feed.release('1.1.0', NEW_APP_IMAGE);
  const app = await updates.launch();
  await expectUpdate(app, { type: 'ready' });
  await truncate(join(updates.cache, basename(file)), 10);
  await button(app.window, 'Restart and install').click();
  await app.exited;
  await expect.poll(() => textOf(`${updates.appImage}.started`)).toBe('1.0.0\n');

  const { window } = await updates.launch();
  await expect(window.getByRole('alert')).toContainText('changed after it was downloaded');
});

test('goes through the proxy in the settings', async ({ updates, startNginx }) => {
  await updates.feed.release('1.0.0');
  const app = await updates.launch();
  await expectUpdate(app, { type: 'current' });
  const proxy = await startNginx({ server: `location / { proxy_pass ${updates.nginx.url}; }` });
  await app.call('settings.update', { proxy: proxy.url });
  await updates.feed.release('1.1.0');
  await app.call('updates.check', {});
  await expectUpdate(app, { type: 'ready' });
  await expect
    .poll(() => proxy.requests().map(({ path }) => extname(path)))
    .toEqual(['.json', '.AppImage']);
});
