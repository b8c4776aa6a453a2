import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { button, expect, expectAccessible, names, row, select, test } from './window-fixture.ts';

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
  await select(window, 'If a task in the group fails', 'Cancel the rest');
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

test('lists the links in pasted prose with names and sizes, and adds the ticked ones paused', async ({
  ui,
  folders,
}) => {
  const { window, url } = ui;
  await Promise.all(['a.zip', 'b.pdf', 'c.iso'].map(ui.serve));
  await expect(window.getByText('Nothing here yet')).toBeVisible();
  const prose = `Get "${url}/a.zip", or [the paper](${url}/b.pdf).\nAlso <${url}/gone.bin> and ${url}/c.iso?token=0123456789abcdef0123456789abcdef!`;
  await ui.app.evaluate(({ clipboard }, text) => clipboard.writeText(text), prose);
  await window.keyboard.press('ControlOrMeta+V');
  const list = window.getByRole('listbox', { name: 'Files to download' });
  await expect(list.getByRole('option')).toHaveText([
    'a.zip1.0 MiB',
    'b.pdf1.0 MiB',
    /^gone\.bin.*404/,
    'c.iso',
  ]);
  expect(ui.requests().filter(({ path }) => path.includes('c.iso'))).toEqual([]);
  await expectAccessible(window);
  await button(window, 'Check anyway').click();
  await expect(list.getByRole('option').last()).toHaveText('c.iso1.0 MiB');

  await window.getByText('4 of 4 selected').click();
  await button(window, 'Start').click();
  await expect(window.getByRole('alert')).toHaveText('Select at least one link.');
  await list.focus();
  for (const key of ['Space', 'End', 'Space']) await window.keyboard.press(key);
  await expect(window.locator('.link-summary')).toContainText('2 files · 2.0 MiB');
  await window.getByLabel('Save to').fill('~/Documents');
  await expect(window.getByText(/\d [KMGT]iB free/)).toBeVisible();
  await window.getByRole('switch', { name: 'Add paused' }).press('Space');
  await button(window, 'Add').click();

  await expect(names(window)).toHaveText(['a.zip', 'c.iso']);
  const added = { state: 'paused', dir: join(dirname(folders.home), 'Documents') };
  expect(await ui.tasks()).toMatchObject([added, added]);
  expect(new Set(ui.requests().map(({ method }) => method))).toEqual(new Set(['HEAD']));

  // A single link shows its name at once, and the copy dialog takes ~ too.
  await button(window, 'Add download').click();
  await window.getByLabel('Links').fill(`See ${url}/b.pdf.`);
  await window.getByLabel('File name').fill('paper.pdf');
  await button(window, 'Start').click();
  await expect(row(window, 'paper.pdf')).toContainText('Done');
  await button(window, 'Add copy').click();
  await window.getByLabel('Files and folders').fill('~/downloads/paper.pdf');
  await window.getByLabel('Copy to').fill('~/Backup');
  await button(window, 'Start').click();
  await expect(window.getByRole('link', { name: 'Done 2' })).toBeVisible();
  expect(await readdir(join(dirname(folders.home), 'Backup'))).toEqual(['paper.pdf']);
});
