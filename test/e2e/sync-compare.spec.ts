import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { writeTree } from '../support/files.ts';
import { startRcloneDav } from '../support/servers/dav-servers.ts';
import { addressWithPassword } from '../support/servers/test-server.ts';
import { setTime } from '../support/synced-folders.ts';
import { checkScreen, openPair, tab } from './sync-fixture.ts';
import { button, expect, row, test } from './window-fixture.ts';

function picture(colour: string, width: number): Buffer {
  const shape = `<circle cx="150" cy="150" r="120" fill="${colour}"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="300">${shape}</svg>`;
  return new Resvg(svg, { font: { loadSystemFonts: false } }).render().asPng();
}

test('conflicts and versions on a server are compared as text and as images', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const server = await startRcloneDav();
  try {
    const remote = server.root ?? '';
    const local = writeTree(join(folders.downloads, 'local'), { './': '' });
    const start = Array.from({ length: 20 }, (_, index) => `Line ${index + 1}\n`).join('');
    const markup = '<img src=x onerror=alert(1)>';
    writeFileSync(
      join(remote, 'a.txt'),
      Buffer.from(`\ufeff${start}Grüße\r\n${markup}\r\n`, 'utf16le'),
    );
    writeFileSync(join(local, 'a.txt'), `${start}Grüße\nplain\nmore\n`);
    writeFileSync(join(remote, 'b.png'), picture('tomato', 300));
    writeFileSync(join(local, 'b.png'), picture('teal', 400));
    for (const name of ['a.txt', 'b.png']) setTime(join(remote, name), Date.UTC(2020, 0, 1));
    await openPair(ui, 'two-way', { left: addressWithPassword(server), right: local });
    await button(window, 'Sync now').click();
    await tab(window, 'Conflicts 2').click();
    await expect(row(window, 'a.txt').getByRole('gridcell').nth(1)).toContainText('Newer');
    await checkScreen(ui, 'conflicts');

    const dialog = window.getByRole('dialog');
    await row(window, 'b.png').getByText('b.png').first().dblclick();
    await expect(dialog.locator('figcaption')).toHaveText(['300 × 300 pixels', '400 × 300 pixels']);
    await checkScreen(ui, 'images');
    await button(dialog, 'Keep left').click();
    await expect(row(window, 'b.png')).toBeHidden();
    expect(readFileSync(join(local, 'b.png'))).toEqual(picture('tomato', 300));

    await window.getByRole('grid').press('Enter');
    await expect(dialog).toContainText('Lines that differ: 1 on the left, 2 on the right.');
    await expect(dialog.getByRole('cell', { name: markup })).toBeVisible();
    await expect(dialog.getByRole('cell', { name: '18 unchanged lines' })).toBeVisible();
    await expect(dialog.getByRole('group').filter({ hasText: 'Newer' })).toContainText(
      'on the right',
    );
    await checkScreen(ui, 'diff');
    await button(dialog, 'Keep right').press('Enter');
    await expect(window.getByText('No conflicts')).toBeVisible();

    await tab(window, 'Versions').click();
    const version = row(window, 'a (conflict').filter({ hasText: 'Left' });
    await expect(version).toBeVisible();
    const copy = await version.locator('.sync-path').innerText();
    await checkScreen(ui, 'versions');
    await button(version, 'Compare (Enter)').click();
    await expect(dialog.getByRole('cell', { name: markup })).toBeVisible();
    await expect(dialog.getByRole('group').filter({ hasText: 'Newer' })).toContainText(
      'Current file',
    );
    await button(dialog, 'Restore').click();
    await expect(dialog).toBeHidden();
    expect(readFileSync(join(remote, copy), 'utf16le')).toContain(markup);
  } finally {
    await server.stop();
  }
});
