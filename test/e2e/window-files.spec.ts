import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { button, choose, expect, names, row, test, watchShell } from './window-fixture.ts';

test('opens, shows, copies the link of, repeats and trashes a finished file', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const path = join(folders.downloads, 'a.bin');
  const shellCalls = await watchShell(ui.app);
  const fromMenu = async (name: string, item: string) => {
    await row(window, name).click({ button: 'right' });
    await choose(window, item);
  };
  await ui.serve('a.bin');
  await ui.add(['a.bin']);
  await expect(row(window, 'a.bin')).toContainText('Done');
  await row(window, 'a.bin').dblclick();
  await expect.poll(shellCalls).toEqual([`open ${path}`]);
  await button(row(window, 'a.bin'), 'Show in folder').click();
  await expect.poll(shellCalls).toContain(`show ${path}`);
  await fromMenu('a.bin', 'Copy link');
  await expect
    .poll(() => ui.app.evaluate(({ clipboard }) => clipboard.readText()))
    .toBe(`${ui.url}/a.bin`);

  await fromMenu('a.bin', 'Download again');
  await expect(row(window, 'a (1).bin')).toContainText('Done');
  await fromMenu('a (1).bin', 'Move to trash');
  await expect(names(window)).toHaveText(['a.bin']);
  expect(await readdir(folders.downloads)).toEqual(['a.bin']);
  expect(await readdir(ui.trash)).toEqual(['a (1).bin']);

  await rm(path);
  await fromMenu('a.bin', 'Open');
  await expect(window.getByRole('alert')).toContainText('a.bin has been moved or deleted.');
});

test('asks before it runs a program', async ({ ui }) => {
  const { window } = ui;
  const shellCalls = await watchShell(ui.app);
  await ui.serve('setup.EXE');
  await ui.add(['setup.EXE']);
  await expect(row(window, 'setup.EXE')).toContainText('Done');
  await row(window, 'setup.EXE').dblclick();
  await expect(window.getByRole('alertdialog')).toContainText('Run this program?');
  expect(await shellCalls()).toEqual([]);
  await button(window, 'Run').click();
  await expect.poll(shellCalls).toHaveLength(1);
});

test('Undo brings a removed download back with its partial data', async ({ ui, folders }) => {
  const { window } = ui;
  await ui.serve('a.bin');
  await ui.add(['slow/a.bin']);
  await expect(row(window, 'a.bin')).toContainText(/KiB of 1.0 MiB/);
  await button(row(window, 'a.bin'), 'Pause').click();
  await expect(row(window, 'a.bin')).toContainText('Paused');
  const before = await ui.tasks();
  await row(window, 'a.bin').click();
  await window.keyboard.press('Delete');
  await expect(window.getByText('Nothing here yet')).toBeVisible();
  await button(window, 'Undo').click();
  await expect.poll(ui.tasks).toEqual(before);
  expect(await readdir(folders.downloads)).toEqual(['a.bin.sluice-part']);

  await row(window, 'a.bin').click();
  await window.keyboard.press('Delete');
  await button(window, 'Dismiss').click();
  await expect.poll(() => readdir(folders.downloads)).toEqual([]);
});

test('a failed row offers a new link, another folder or a login', async ({ ui, folders }) => {
  const { window, url } = ui;
  const content = await ui.serve('a.bin');
  await ui.add(['gone/a.bin']);
  await button(row(window, 'a.bin'), 'Refresh link…').click();
  await window.getByLabel('New link').fill(`${url}/a.bin`);
  await window.keyboard.press('Enter');
  await expect(row(window, 'a.bin')).toContainText('Done');

  await ui.serve('b.bin');
  const [unplugged, other] = [join(folders.downloads, 'usb'), join(folders.downloads, 'other')];
  await ui.add(['b.bin'], { dir: unplugged, paused: true });
  await rm(unplugged, { recursive: true });
  await mkdir(other);
  await ui.app.evaluate(({ dialog }, folder) => {
    dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [folder] });
  }, other);
  await button(row(window, 'b.bin'), 'Resume').click();
  await button(row(window, 'b.bin'), 'Choose folder…').click();
  await expect(row(window, 'b.bin')).toContainText('Done');
  expect(await readdir(other)).toEqual(['b.bin']);

  await writeFile(join(folders.served, 'logins'), 'me:{PLAIN}secret\n');
  await writeFile(join(folders.served, 'c.bin'), content);
  await ui.add(['private/c.bin']);
  const signIn = window.getByRole('dialog', { name: 'Sign in' });
  await button(signIn, 'Not now').click();
  await button(row(window, 'c.bin'), 'Sign in…').click();
  await signIn.getByLabel('User name').fill('me');
  await signIn.getByLabel('Password', { exact: true }).fill('secret');
  await button(signIn, 'Sign in').click();
  await expect(row(window, 'c.bin')).toContainText('Done');
  expect((await readFile(join(folders.downloads, 'c.bin'))).equals(content)).toBe(true);
});

test('edits the name and the checksum of a download that failed its check', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  await ui.serve('a.bin');
  const checksum = { algorithm: 'md5', hex: '0'.repeat(32) } as const;
  await ui.call('downloads.add', { items: [{ url: `${ui.url}/a.bin`, checksum }] });
  await button(row(window, 'a.bin'), 'Edit…').click();
  await expect(window.getByLabel('Checksum')).toHaveValue(`md5=${checksum.hex}`);
  await window.getByLabel('Checksum').fill('');
  await window.getByLabel('File name').fill('b.bin');
  await button(window, 'Save and retry').click();
  await expect(row(window, 'b.bin')).toContainText('Done');
  expect(await readdir(folders.downloads)).toEqual(['b.bin']);
});
