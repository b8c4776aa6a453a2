import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, truncate, writeFile } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { button, expect, names, row, test } from './window-fixture.ts';

const linksBox = (window: Page) => window.getByRole('textbox', { name: 'Links' });
const summary = (window: Page) => window.getByRole('dialog').getByRole('status');

/** Drags from outside, as the system does. */
async function drop(window: Page, what: { files?: string[]; link?: string }): Promise<void> {
  const session = await window.context().newCDPSession(window);
  const items = what.link ? [{ mimeType: 'text/uri-list', data: what.link }] : [];
  const event = { x: 500, y: 300, data: { items, files: what.files, dragOperationsMask: 1 } };
  await session.send('Input.dispatchDragEvent', { type: 'dragEnter', ...event });
  await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...event });
  await expect(window.getByText('Drop to add')).toBeVisible();
  await session.send('Input.dispatchDragEvent', { type: 'drop', ...event });
  await expect(window.getByText('Drop to add')).toBeHidden();
}

test('a pasted link is described without being fetched, and Enter starts it', async ({ ui }) => {
  const { window } = ui;
  await ui.serve('a.bin');
  await expect(window.getByText('anywhere in this window')).toBeVisible();
  await ui.app.evaluate(({ clipboard }, link) => clipboard.writeText(link), `${ui.url}/a.bin`);
  await window.keyboard.press('ControlOrMeta+V');
  await expect(summary(window)).toHaveText('a.bin1.0 MiB · Can be resumed');
  await expect(window.getByText(/\d [KMGT]iB free/)).toBeVisible();
  await expect.poll(() => ui.requests().map(({ method }) => method)).toEqual(['HEAD']);

  await window.keyboard.press('Enter');
  await expect(row(window, 'a.bin')).toContainText('Done');
});

test('a late answer about an earlier link is not shown', async ({ ui }) => {
  const { window } = ui;
  await ui.serve('second.bin');
  const slow = createServer();
  await once(slow.listen(0, '127.0.0.1'), 'listening');
  const asked = once(slow, 'request') as Promise<[unknown, ServerResponse]>;
  await button(window, 'Add download').click();
  await linksBox(window).fill(`http://127.0.0.1:${(slow.address() as AddressInfo).port}/first.bin`);
  const [, response] = await asked;

  await linksBox(window).fill(`${ui.url}/second.bin`);
  await expect(summary(window)).toContainText('1.0 MiB');
  response.writeHead(200, { 'content-length': 5, connection: 'close' }).end();
  await once(slow.close(), 'close');
  await expect(summary(window)).toHaveText('second.bin1.0 MiB · Can be resumed');
});

test('warns of a missing file, of too little space, and of a link that it knows', async ({
  ui,
  folders,
}) => {
  const { window, url } = ui;
  await Promise.all(['a.bin', 'b.bin', 'huge.bin'].map(ui.serve));
  await truncate(join(folders.served, 'huge.bin'), 15 * 1024 ** 4);
  await ui.add(['a.bin']);
  await button(window, 'Add download').click();
  await linksBox(window).fill(`${url}/none.bin`);
  await expect(summary(window)).toContainText('404');
  await linksBox(window).fill(`${url}/huge.bin`);
  await expect(window.getByText('This needs 15.0 TiB, but only')).toBeVisible();

  await linksBox(window).fill(`${url}/{a,b}.bin`);
  await expect(summary(window)).toContainText('2 files');
  await window.getByText('1 of these is already in the list').click();
  await button(window, 'Start').click();
  await expect(row(window, 'b.bin')).toContainText('Done');
  await expect(names(window)).toHaveText(['b.bin', 'a.bin']);
});

test('takes a dropped link, list and folder', async ({ ui, folders }) => {
  const { window, url } = ui;
  await Promise.all(['a.bin', 'b.bin', 'c.bin'].map(ui.serve));
  await expect(window.getByText('Nothing here yet')).toBeVisible();
  await drop(window, { link: `${url}/a.bin` });
  await expect(linksBox(window)).toHaveValue(`${url}/a.bin`);
  await button(window, 'Start').click();
  await expect(row(window, 'a.bin')).toContainText('Done');

  const list = join(folders.served, 'list.txt');
  await writeFile(list, `\uFEFF${url}/b.bin\r\n${url}/c.bin\r\n`, 'utf16le');
  await drop(window, { files: [list] });
  await expect(summary(window)).toContainText('2 files');
  await button(window, 'Start').click();
  await expect(window.getByRole('link', { name: 'Done 3' })).toBeVisible();

  const photos = join(folders.served, 'photos');
  await mkdir(photos);
  await drop(window, { files: [photos] });
  await expect(window.getByLabel('Files and folders')).toHaveValue(photos);
  await window.getByLabel('Copy to').fill(folders.downloads);
  await button(window, 'Start').click();
  await expect(window.getByRole('link', { name: 'Done 4' })).toBeVisible();
  expect(await readdir(folders.downloads)).toEqual(['a.bin', 'b.bin', 'c.bin', 'photos']);
});

test('lets a category choose the folder, and passes on a checksum and mirrors', async ({
  ui,
  folders,
}) => {
  const { window, url } = ui;
  const hex = createHash('sha256')
    .update(await ui.serve('a.iso'))
    .digest('hex');
  const categories = [{ name: 'Discs', extensions: ['iso'], hosts: [], folder: 'discs' }];
  await ui.call('settings.update', { categories });
  await button(window, 'Add download').click();
  await linksBox(window).fill(`${url}/a.iso`);
  await expect(window.getByRole('textbox', { name: 'Save to' })).toHaveValue(
    join(folders.downloads, 'discs'),
  );
  await button(window, 'Advanced options').click();
  await window.getByLabel('Mirrors').fill(`${url}/a.iso?mirror`);
  await window.getByLabel('Checksum').fill('abc');
  await button(window, 'Start').click();
  await expect(window.getByRole('alert')).toContainText('"abc" is not a checksum');
  await window.getByLabel('Checksum').fill(hex);
  await button(window, 'Start').click();

  await expect(row(window, 'a.iso')).toContainText('Done');
  expect(await readdir(join(folders.downloads, 'discs'))).toEqual(['a.iso']);
  expect(await ui.call('downloads.describe', { id: 1 })).toMatchObject({
    urls: [`${url}/a.iso`, `${url}/a.iso?mirror`],
    checksum: { hex },
  });
});
