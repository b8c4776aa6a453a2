import { createHash } from 'node:crypto';
import { appendFile, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { storeTasks } from '../bench/window/stage.ts';
import { button, choose, expect, row, test, watchShell } from './window-fixture.ts';

test('the details of a running download are live', async ({ ui, folders }) => {
  const { window, url } = ui;
  await ui.serve('a.bin');
  await truncate(join(folders.served, 'a.bin'), 200 * 1024 ** 2);
  const item = { url: `${url}/a.bin`, mirrors: [`${url}/a.bin?mirror`] };
  await ui.call('downloads.add', { items: [item], connections: 4, speedLimit: 1024 ** 2 });
  await row(window, 'a.bin').dblclick();
  const details = window.getByRole('complementary', { name: 'Details' });
  await expect(details.getByRole('img', { name: 'Map of the file: 4 parts' })).toBeVisible();
  await expect(details.getByText(/B left$/)).toHaveCount(4);
  await expect(details).toContainText(`${url}/a.bin?mirror`);
  await expect(details.locator('polyline')).toHaveAttribute('points', /\S+ \S+ \S+/);
  const firstPart = details.locator('.segment-arrived').first();
  const before = await firstPart.getAttribute('style');
  await expect(firstPart).not.toHaveAttribute('style', before ?? '');

  await button(row(window, 'a.bin'), 'Pause').click();
  await expect(details.getByText(/B left$/)).toHaveCount(0);
  await expect(details.locator('.segment-arrived')).toHaveCount(4);
});

test('the details check a finished file against its checksum', async ({ ui, folders }) => {
  const { window } = ui;
  const hex = createHash('sha1')
    .update(await ui.serve('a.bin'))
    .digest('hex');
  const checksum = { algorithm: 'sha1', hex } as const;
  await ui.call('downloads.add', { items: [{ url: `${ui.url}/a.bin`, checksum }] });
  await expect(row(window, 'a.bin')).toContainText('Done');
  await window.keyboard.press('ControlOrMeta+I');
  await button(window, 'Check the file').click();
  await expect(window.getByText('The file matches.')).toBeVisible();
  await appendFile(join(folders.downloads, 'a.bin'), 'x');
  await button(window, 'Check the file').click();
  await expect(window.getByText('The file on disk does not match.')).toBeVisible();
});

test('the history outlives the list, and is searched, totalled and cleared', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const shellCalls = await watchShell(ui.app);
  await Promise.all(['a.bin', 'b.bin'].map(ui.serve));
  await ui.add(['a.bin', 'b.bin', ...Array.from({ length: 50 }, (_, index) => `none-${index}`)]);
  await expect(window.getByRole('link', { name: 'Failed 50' })).toBeVisible();
  await expect(window.getByRole('link', { name: 'Done 2' })).toBeVisible();
  await button(window, 'List actions').click();
  await choose(window, 'Remove all');
  await button(window, 'Dismiss').click();

  await window.getByRole('link', { name: 'History' }).click();
  const entries = window.getByRole('main').getByRole('listitem');
  await expect(window.locator('.screen-subtitle')).toHaveText('52 tasks · 2.0 MiB · 50 failed');
  await expect(entries).toHaveCount(50);
  await button(window, 'Older').click();
  await expect(entries).toHaveCount(2);
  await window.getByRole('searchbox').fill('B.BIN');
  await expect(window.getByRole('heading', { name: /1 task · 1.0 MiB$/ })).toBeVisible();
  await button(entries, 'Open').click();
  await expect.poll(shellCalls).toEqual([`open ${join(folders.downloads, 'b.bin')}`]);
  await button(entries, 'Download again').click();
  await expect(window.getByRole('textbox', { name: 'Links' })).toHaveValue(`${ui.url}/b.bin`);
  await button(window, 'Cancel').click();

  await window.getByRole('searchbox').fill('');
  await button(window, 'Clear history').click();
  await button(window.getByRole('alertdialog'), 'Clear history').click();
  await expect(window.getByText('No history yet')).toBeVisible();
});

test('a bar of the history leads to its day', async ({ folders, launchApp }) => {
  storeTasks(folders.home, 2000);
  const { window } = await launchApp();
  await window.getByRole('link', { name: 'History' }).click();
  const bar = window.getByRole('toolbar', { name: 'Data per day' }).getByRole('button').nth(2);
  const label = String(await bar.getAttribute('aria-label'));
  await bar.click();
  const firstHeading = window.getByRole('main').getByRole('heading', { level: 2 }).first();
  await expect(firstHeading).toHaveText(label.replace(': ', ' '));
});
