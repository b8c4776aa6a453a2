import { readdir, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import { writeTree } from '../support/files.ts';
import { button, choose, expect, expectAccessible, names, row, test } from './window-fixture.ts';
import { setSize } from './window-tour.ts';

test('categories count and filter the list, and their commands reach nothing else', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const link = (name: string) => window.getByRole('link', { name, exact: true });
  const files = ['film.mkv', 'clip.mp4', 'song.mp3', 'other.bin'];
  await Promise.all(files.map(ui.serve));
  await ui.add(files, { group: { name: 'Batch' } });
  await expect(link('Done 4')).toBeVisible();
  expect((await readdir(folders.downloads)).sort()).toEqual(files.toSorted());
  await expect(link('Music 1')).toBeVisible();
  await link('Programs').press('Enter');
  await expect(window.getByText('No files in this category')).toBeVisible();

  await link('Video 2').press('Enter');
  await expect(window.getByRole('heading', { level: 1 })).toHaveText('Video');
  await expect(window.getByRole('row')).toHaveCount(2);
  await button(window, 'List actions').click();
  await expect(window.getByRole('menuitem')).toHaveCount(1);
  await choose(window, 'Select all');
  await button(window.getByRole('toolbar', { name: 'Selection' }), 'Remove').click();
  await expect(link('Video')).toBeVisible();
  expect((await ui.tasks()).map(({ name }) => name)).toEqual(['song.mp3', 'other.bin']);

  const categories = [{ name: 'Firmware', extensions: ['bin'], hosts: [], folder: 'firmware' }];
  await ui.call('settings.update', { categories });
  await link('Firmware 1').click();
  await expect(names(window)).toHaveText(['other.bin']);
});

test('the table sorts by its columns, and its waiting rows can be started now', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const header = (name: string) => window.getByRole('columnheader', { name });
  await Promise.all(['a.bin', 'b.bin', 'c.bin', 'd.bin'].map(ui.serve));
  await truncate(join(folders.served, 'a.bin'), 2048);
  await ui.call('settings.update', { maxTasks: 1 });
  await ui.add(['a.bin', 'slow/d.bin', 'b.bin', 'c.bin']);
  await button(window, 'Table view').press('Enter');
  await expect(row(window, 'd.bin')).toContainText(/1\.0 MiB\d+%.*B\/s/);
  await expect(row(window, 'b.bin')).toContainText('Waiting for a free slot');
  await expectAccessible(window);

  await button(header('Name'), 'Name').press('Enter');
  await expect(names(window)).toHaveText(['a.bin', 'b.bin', 'c.bin', 'd.bin']);
  await window.keyboard.press('Space');
  await expect(header('Name')).toHaveAttribute('aria-sort', 'descending');
  await expect(names(window)).toHaveText(['d.bin', 'c.bin', 'b.bin', 'a.bin']);
  await button(header('Status'), 'Status').click();
  await expect(names(window)).toHaveText(['d.bin', 'b.bin', 'c.bin', 'a.bin']);

  await button(row(window, 'c.bin'), 'Start now').click();
  await expect(row(window, 'c.bin')).toContainText('Done');
  await expect(row(window, 'b.bin')).toContainText('Waiting');
  await row(window, 'b.bin').getByText('b.bin').click();
  await window.keyboard.press('Shift+Enter');
  await expect(row(window, 'b.bin')).toContainText('Done');
  await expect(row(window, 'd.bin')).toHaveAttribute('data-state', 'running');
  await button(header('Size'), 'Size').click();
  await expect(names(window).last()).toHaveText('a.bin');

  // The choice is remembered, and the header stays in sight at the end of a long list.
  await ui.add(
    Array.from({ length: 500 }, (_, index) => `more-${index}`),
    { paused: true },
  );
  await window.reload();
  await expect(header('Size')).toHaveAttribute('aria-sort', 'descending');
  await window.getByRole('grid').press('End');
  await expect(window.locator('[aria-rowindex="505"][aria-selected=true]')).toBeInViewport({
    ratio: 1,
  });
  await expect(header('Size')).toBeInViewport();
});

test('a narrow table keeps short names and tags whole, and sorts from anywhere in a header', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  await ui.serve('one-time.bin');
  await ui.add(['no-ranges/one-time.bin']);
  const left = writeTree(join(folders.served, 'A'), { 'a.txt': 'a' });
  const right = writeTree(join(folders.served, 'B'), { './': '' });
  await ui.call('sync.add', { setup: { ...DEFAULT_SETUP, left, right }, options: {} });
  await button(window, 'Table view').click();
  await setSize(ui, 800, 560);
  await expect(row(window, 'one-time.bin')).toContainText('Cannot resume');
  await expect(row(window, 'Sync A')).toContainText('Done · 1 copied.');
  const clipped = () =>
    window
      .locator('.task-title > *')
      .evaluateAll((parts) =>
        parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.textContent),
      );
  await expect.poll(clipped).toEqual([]);
  await expectAccessible(window);

  const header = window.getByRole('columnheader', { name: 'Name' });
  await header.click();
  await expect(header).toHaveAttribute('aria-sort', 'ascending');
});
