import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { appCommand } from '../support/app.ts';
import { expect, minimise, test, windowState } from './linux-desktop.ts';
import { openSettingsPage } from './settings-pages.ts';
import { expectState, MIB, serveRandomFile, startSlowDownload } from './transfers.ts';
import { nativeMenu } from './watch-tray.ts';

test('the menu and its keys drive the app', async ({ desktop, folders, launchApp, startNginx }) => {
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const sluice = await launchApp({ env: desktop.env });
  const menu = nativeMenu(sluice, 'app');
  const { window } = sluice;
  const press = (keys: string) => desktop.run('xdotool', 'key', keys);
  await startSlowDownload(sluice, `${(await startNginx()).url}/film.bin`, folders.downloads);
  await expect.poll(menu.labels).toContain('Pause all');
  await expect.poll(() => windowState(sluice)).toBe('focused');

  await press('ctrl+shift+p');
  await expectState(sluice, 'film.bin', 'paused');
  await press('ctrl+shift+r');
  await expectState(sluice, 'film.bin', 'running');
  await press('ctrl+shift+s');
  await expect.poll(menu.checked).toContain('Slow mode');
  await expect(window.getByRole('button', { name: /^Slow mode/, pressed: true })).toBeVisible();
  await press('ctrl+4');
  await expect(window.getByRole('heading', { name: 'History', level: 1 })).toBeVisible();
  await menu.choose('Settings…');
  await expect(window.getByRole('tab', { name: 'General' })).toBeVisible();
  await press('ctrl+n');
  await expect(window.getByRole('dialog', { name: 'Add download' })).toHaveCount(1);
  await press('Escape');
  await expect(window.getByRole('dialog')).toHaveCount(0);
  await menu.choose('Add copy…');
  await expect(window.getByRole('dialog', { name: 'Add copy' })).toBeVisible();
  await press('ctrl+q');
  expect(await sluice.exited).toBe(0);
});

test('a batch makes one notification, whose click shows the failures', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
  for (const name of names) await serveRandomFile(folders.served, name, 128 * 1024);
  const { url } = await startNginx();
  const sluice = await launchApp({ env: desktop.env });
  const add = (paths: string[]) =>
    sluice.call('downloads.add', { items: paths.map((path) => ({ url: `${url}/${path}` })) });
  // Slow enough for the batch to outlast the time in which news is gathered.
  await sluice.call('settings.update', {
    downloadDir: folders.downloads,
    maxTasks: 1,
    slowMode: true,
  });
  await minimise(sluice);
  await add(['missing', ...names]);
  await expect
    .poll(() => desktop.notifications())
    .toEqual([['8 tasks finished, 1 failed', expect.stringMatching(/^missing: .*404/)]]);
  await desktop.run('dunstctl', 'action');
  await expect(sluice.window.getByRole('heading', { name: 'Failed', level: 1 })).toBeVisible();
});

test('a transfer shows on the taskbar and keeps the machine awake', async ({
  folders,
  launchApp,
  startNginx,
}) => {
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  const sluice = await launchApp();
  // A launcher's progress cannot be read back, so note what the real window is told.
  const shown = await sluice.app.evaluateHandle(({ BrowserWindow }) => {
    const values: number[] = [];
    const { setProgressBar } = BrowserWindow.prototype;
    BrowserWindow.prototype.setProgressBar = function (...args) {
      values.push(args[0]);
      setProgressBar.apply(this, args);
    };
    return values;
  });
  const progress = () => shown.evaluate((values) => values.at(-1) ?? -1);
  const isKeptAwake = () =>
    sluice.app.evaluate(({ powerSaveBlocker }) =>
      [0, 1, 2, 3].some((id) => powerSaveBlocker.isStarted(id)),
    );
  expect(await isKeptAwake()).toBe(false);

  await startSlowDownload(sluice, `${(await startNginx()).url}/film.bin`, folders.downloads);
  await expect.poll(async () => (await progress()) > 0 && (await progress()) < 1).toBe(true);
  for (const keepAwake of [true, false, true]) {
    await sluice.call('settings.update', { keepAwake });
    await expect.poll(isKeptAwake).toBe(keepAwake);
  }
  await sluice.call('settings.update', { speedLimit: 0 });
  await expect.poll(progress).toBe(-1);
  await expect.poll(isKeptAwake).toBe(false);
});

test('a copied link is offered only once the user has asked for that', async ({
  desktop,
  launchApp,
  startNginx,
}) => {
  const { url } = await startNginx();
  const sluice = await launchApp({ env: desktop.env });
  const { window } = sluice;
  const looks = await sluice.app.evaluateHandle(({ clipboard }) => {
    const counted = { reads: 0 };
    const readText = clipboard.readText.bind(clipboard);
    clipboard.readText = () => (counted.reads++, readText());
    return counted;
  });
  const reads = () => looks.evaluate((counted) => counted.reads);
  await desktop.copy(`${url}/before.zip`);
  await openSettingsPage(window, 'Desktop');
  expect(await reads()).toBe(0);
  await window.getByText('Watch the clipboard').click();
  await minimise(sluice);
  await expect.poll(reads).toBeGreaterThan(3);
  expect(await windowState(sluice)).toBe('minimised');

  await desktop.copy(`${url}/after.zip`);
  await expect(window.getByRole('textbox', { name: 'Links' })).toHaveValue(`${url}/after.zip`);
  await expect.poll(() => windowState(sluice)).toBe('focused');
});

test('a Metalink file and a link that the app is started with open the add dialog', async ({
  folders,
  launchApp,
  startNginx,
}) => {
  await writeFile(join(folders.served, 'a.txt'), 'hello');
  const { url } = await startNginx();
  const metalink = join(folders.served, 'set.meta4');
  await writeFile(
    metalink,
    `<metalink xmlns="urn:ietf:params:xml:ns:metalink"><file name="b.txt"><url>${url}/a.txt</url></file></metalink>`,
  );
  const sluice = await launchApp({ args: [metalink] });
  const dialog = sluice.window.getByRole('dialog', { name: 'Add download' });
  await dialog.getByRole('textbox', { name: 'Save to' }).fill(folders.downloads);
  await dialog.getByRole('button', { name: 'Start' }).click();
  await expectState(sluice, 'b.txt', 'done');

  const { executablePath, args, env } = await appCommand({
    home: folders.home,
    args: [`${url}/a.txt`],
  });
  await once(spawn(executablePath, args, { env, stdio: 'ignore' }), 'exit');
  await expect(dialog.getByRole('textbox', { name: 'Links' })).toHaveValue(`${url}/a.txt`);
});

test('the log and the diagnostics tell of a failure and hold no secret', async ({
  desktop,
  folders,
  launchApp,
  startNginx,
}) => {
  const { url } = await startNginx();
  const sluice = await launchApp({ env: desktop.env });
  const { window } = sluice;
  await sluice.call('downloads.add', {
    items: [{ url: `${url.replace('//', '//ann:hunter2@')}/hunter2/gone.zip?sig=hunter2` }],
    headers: [['X-Custom', 'hunter2']],
    dir: join(desktop.home, 'files'),
  });
  await expectState(sluice, 'gone.zip', 'failed');
  await openSettingsPage(window, 'Diagnostics');
  await window.getByRole('button', { name: 'Copy diagnostics' }).click();
  await expect(window.getByText('Diagnostics copied')).toBeVisible();

  const report = await desktop.paste();
  expect(report).toMatch(/^Sluice \d.*Electron[^]*counts\.failed: 1[^]*maxTasks: 5/);
  await sluice.close();
  const log = await readFile(join(folders.home, 'logs/sluice.log'), 'utf8');
  expect(log).toMatch(/started\.[^]*stopped\.\n$/);
  for (const text of [report, log]) {
    expect(text).toMatch(/failed .*gone\.zip.*\(not-found\)/);
    expect(text).not.toContain('hunter2');
  }
});
