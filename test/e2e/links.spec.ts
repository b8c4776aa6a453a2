import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { readTree, sha256, writeTree } from '../support/files.ts';
import { makeStream, probe } from '../support/video.ts';
import { button, choose, expect, select, test } from './window-fixture.ts';

async function expectAccessible(window: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page: window }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => /serious|critical/.test(impact ?? ''))).toEqual([]);
}

async function openAddDialog(window: Page) {
  await button(window, 'Add download').first().click();
  return window.getByRole('dialog', { name: 'Add download' });
}

async function openGrabDialog(window: Page) {
  await button(await openAddDialog(window), 'Other sources').click();
  await choose(window, 'Grab links from a page…');
  const dialog = window.getByRole('dialog', { name: 'Grab links' });
  await expect(dialog.getByLabel('Web page or folder index')).toBeFocused();
  return dialog;
}

test('grabs the links of a page, filters them and downloads those that are picked', async ({
  ui,
  folders,
}) => {
  const { window, url } = ui;
  const names = ['report.pdf', 'report-draft.pdf', 'old.pdf', 'slides.pdf', 'data.zip'];
  const page = names.map((name) => `<a href="${name}">The &lt;b>${name.slice(0, -4)}</a>`).join('');
  writeTree(folders.served, {
    ...Object.fromEntries(names.map((name) => [name, name])),
    'page.html': `${page}<a href="about.html">About</a>`,
  });
  await ui.add(['old.pdf']);
  await expect.poll(ui.tasks).toMatchObject([{ state: 'done' }]);
  const dialog = await openGrabDialog(window);
  await expectAccessible(window);
  await window.keyboard.type(`${url}/missing.html\n`);
  await expect(dialog.getByRole('status')).toContainText('HTTP 404');
  await expectAccessible(window);
  await dialog.getByLabel('Web page or folder index').fill(`${url}/page.html`);
  await window.keyboard.press('Enter');
  const options = dialog.getByRole('option');
  await expect(options).toHaveText(names.map((name) => new RegExp(`^${name}The <b>`)));
  await expect(dialog.getByRole('option', { selected: false })).toHaveText([/^old.*Downloaded$/]);
  await expectAccessible(window);

  await dialog.getByLabel('Filter').fill('-draft');
  await select(window, 'Type', '.pdf (4)');
  await expect(options).toHaveCount(3);
  await dialog.getByRole('listbox').focus();
  for (const key of ['End', 'Space']) await window.keyboard.press(key);
  await expect(button(dialog, 'Download 1')).toBeVisible();
  await window.keyboard.press('Enter');
  await expect(dialog).toHaveCount(0);
  await expect
    .poll(() => readTree(folders.downloads))
    .toEqual({ 'old.pdf': 'old.pdf', 'report.pdf': 'report.pdf' });
});

test('grabs from the subfolders of a long index that needs a login', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const names = Array.from({ length: 3000 }, (_, index) => `pub/year/${1000 + index}.txt`);
  writeTree(folders.served, {
    ...Object.fromEntries(names.map((name) => [name, name])),
    users: 'me:{PLAIN}secret',
  });
  const server = `autoindex on; auth_basic files; auth_basic_user_file ${folders.served}/users;`;
  const { port } = await startNginx({ server });
  const dialog = await openGrabDialog(window);
  await window.keyboard.type(`http://me:secret@127.0.0.1:${port}/pub/\n`);
  await expect(dialog.getByRole('status')).toContainText('no files');
  await dialog.getByText('Look in subfolders').click();
  await dialog.getByText('3,000 of 3,000 selected').click();
  const option = (name: string) => dialog.getByRole('option', { name });
  await option('year/1001.txt').click();
  await option('year/1002.txt').click({ modifiers: ['Shift'] });
  expect(await dialog.getByRole('option').count()).toBeLessThan(50);
  await expectAccessible(window);
  await button(dialog, 'Download 2').click();
  await expect
    .poll(() => readTree(folders.downloads))
    .toEqual({ 'year/1001.txt': names[1], 'year/1002.txt': names[2] });
});

test('exports the list to a new file, and to the clipboard', async ({ ui, folders }) => {
  const { window, url, app } = ui;
  writeTree(folders.downloads, { 'downloads.csv': 'mine' });
  await ui.add(['a.bin', 'b.bin'], { paused: true });
  const dialog = window.getByRole('dialog', { name: 'Export links' });
  const open = async () => {
    await button(window, 'List actions').click();
    await choose(window, 'Export links…');
  };
  await open();
  await select(window, 'Format', 'CSV for a spreadsheet');
  await expect(dialog.getByLabel('File name')).toHaveValue('downloads.csv');
  await expectAccessible(window);
  await button(dialog, 'Save').click();
  await expect(window.getByText(/^Saved 2 links/).first()).toBeVisible();
  const saved = await readFile(join(folders.downloads, 'downloads (1).csv'), 'utf8');
  expect(saved).toContain(`\r\n${url}/b.bin,`);
  expect(Object.keys(readTree(folders.downloads))).toEqual(['downloads (1).csv', 'downloads.csv']);
  await open();
  await button(dialog, 'Copy').click();
  await expect
    .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
    .toBe(`${url}/a.bin\n${url}/b.bin\n`);
});

test('downloads a pattern against SHA256SUMS, and a video in the chosen quality', async ({
  ui,
  folders,
}) => {
  const { window, url } = ui;
  for (const height of [360, 480]) await makeStream(join(folders.served, `${height}`), { height });
  const variant = (height: number) =>
    `#EXT-X-STREAM-INF:BANDWIDTH=1,RESOLUTION=64x${height}\n${height}/index.m3u8\n`;
  writeTree(folders.served, {
    'film.m3u8': `#EXTM3U\n${variant(480)}${variant(360)}`,
    '1.txt': 'one',
    '2.txt': 'changed',
    SHA256SUMS: `${sha256('one')}  1.txt\n${sha256('two')}  2.txt\n`,
  });
  let dialog = await openAddDialog(window);
  await dialog.getByLabel('Links', { exact: true }).fill(`${url}/[1-2].txt`);
  await button(dialog, 'Advanced options').click();
  await dialog.getByLabel('Checksum').fill(`${url}/SHA256SUMS`);
  await button(dialog, 'Start').click();
  await expect(dialog).toHaveCount(0);
  dialog = await openAddDialog(window);
  await dialog.getByLabel('Links', { exact: true }).fill(`${url}/film.m3u8`);
  await select(window, 'Video quality', 'Up to 360p');
  await button(dialog, 'Start').click();
  await expect
    .poll(ui.tasks)
    .toMatchObject([
      { state: 'done' },
      { error: { code: 'checksum-mismatch' } },
      { state: 'done' },
    ]);
  expect(await probe(join(folders.downloads, 'film.ts'))).toMatchObject({
    errors: '',
    height: 360,
  });
});
