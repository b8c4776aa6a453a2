import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { button, expect, names, row, select, test } from './window-fixture.ts';

test('shows a bad link with its line while the others download', async ({ ui, folders }) => {
  const { window, url } = ui;
  const content = await ui.serve('a.bin');
  await ui.serve('b.bin');
  await window.getByRole('button', { name: 'Add download' }).click();
  await window.getByRole('button', { name: 'Start' }).click();
  await expect(window.getByText('Paste at least one link.')).toBeVisible();

  await window.getByLabel('Links').fill(`${url}/a.bin\n\nno link at all\n${url}/b.bin`);
  await window.getByRole('button', { name: 'Start' }).click();
  await expect(window.getByRole('alert')).toContainText('Line 3');
  await expect(window.getByRole('alert')).toContainText('The other 2 are in the queue.');
  await expect(window.getByLabel('Links')).toHaveValue('no link at all');

  await window.keyboard.press('Escape');
  await expect(names(window)).toHaveCount(2);
  await expect(row(window, 'a.bin')).toContainText('Done');
  expect((await readFile(join(folders.downloads, 'a.bin'))).equals(content)).toBe(true);
});

test('passes on every advanced option', async ({ ui, folders }) => {
  const { window, url } = ui;
  const content = await ui.serve('a.bin');
  const dir = join(folders.downloads, 'chosen');
  await mkdir(dir);
  await writeFile(join(dir, 'mine.bin'), 'old');
  await ui.call('settings.update', { queuePaused: true, queues: [{ name: 'Night', maxTasks: 1 }] });

  await button(window, 'Add download').click();
  await button(window, 'Advanced options').click();
  await window.getByLabel('Links').fill(`${url}/a.bin`);
  await window.getByLabel('Save to').fill(dir);
  await window.getByLabel('File name').fill('mine.bin');
  await window.getByLabel('Group name').fill('Batch');
  await select(window, 'Queue', 'Night');
  await select(window, 'Priority', 'High');
  await select(window, 'If the file exists', 'Replace it');
  await select(window, 'If one of the group fails', 'Cancel the rest');
  await window.getByLabel('Speed limit for each task').fill('2.5');
  await window.keyboard.press('Enter');

  await expect(row(window, 'mine.bin')).toContainText('Waiting for the queue to be resumed');
  expect(await ui.tasks()).toMatchObject([
    { dir, queue: 'Night', priority: 'high', speedLimit: 2.5 * 1024 ** 2 },
  ]);
  expect(await ui.call('groups.list', {})).toMatchObject([
    { name: 'Batch', failureMode: 'fail-fast' },
  ]);
  await button(window, 'Resume queue').click();
  await expect(row(window, 'mine.bin')).toContainText('Done');
  expect(await readdir(dir)).toEqual(['mine.bin']);
  expect((await readFile(join(dir, 'mine.bin'))).equals(content)).toBe(true);
});

test('copies a folder by keyboard alone, and shows its name as plain text', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const name = '<i>photos &amp; {{count}}';
  await mkdir(join(folders.served, name));
  await writeFile(join(folders.served, name, 'note.txt'), 'hello');

  await expect(window.getByText('Nothing here yet')).toBeVisible();
  await window.keyboard.press('ControlOrMeta+Shift+N');
  await expect(window.getByLabel('Files and folders')).toBeFocused();
  await window.keyboard.insertText(join(folders.served, name));
  for (let stop = 0; stop < 4; stop++) await window.keyboard.press('Tab');
  await window.keyboard.insertText(folders.downloads);
  await window.keyboard.press('Enter');

  await expect(names(window)).toHaveText([name]);
  await expect(row(window, name)).toContainText('Done');
  expect(await readFile(join(folders.downloads, name, 'note.txt'), 'utf8')).toBe('hello');
});
