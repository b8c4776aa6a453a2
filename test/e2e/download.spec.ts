import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/app.ts';
import {
  expectBytesAbove,
  expectState,
  MIB,
  serveRandomFile,
  sha256Of,
  taskNamed,
} from './transfers.ts';

const rowOf = (window: Page, name: string) => window.getByRole('row').filter({ hasText: name });

function press(window: Page, name: string, action: string): Promise<void> {
  return rowOf(window, name)
    .getByRole('button', { name: new RegExp(`^${action}`) })
    .click();
}

test('downloads survive pause, cancel and kill -9, and end byte for byte', async ({
  folders,
  launchApp,
  startNginx,
}) => {
  const size = 96 * MIB;
  const hashes = {
    'first.bin': await serveRandomFile(folders.served, 'first.bin', size),
    'second.bin': await serveRandomFile(folders.served, 'second.bin', size),
  };
  await serveRandomFile(folders.served, 'unwanted.bin', size);
  const nginx = await startNginx();
  const onDisk = async () => (await readdir(folders.downloads)).sort();
  const before = await launchApp();
  const { window } = before;
  // The limit, lifted at the end, keeps the files unfinished however slowly the test runs.
  await before.call('settings.update', { speedLimit: 2 * MIB });

  await test.step('add', async () => {
    const links = [...Object.keys(hashes), 'unwanted.bin'].map((name) => `${nginx.url}/${name}`);
    await window.getByRole('button', { name: 'Add download' }).first().click();
    const dialog = window.getByRole('dialog');
    await dialog.getByRole('textbox', { name: 'Links' }).fill(links.join('\n'));
    await dialog.getByRole('textbox', { name: 'Save to' }).fill(folders.downloads);
    await dialog.getByRole('button', { name: 'Start', exact: true }).click();
  });

  await test.step('watch progress', async () => {
    const bar = rowOf(window, 'first.bin').getByRole('progressbar');
    const shown = async () => Number(await bar.getAttribute('aria-valuenow'));
    await expect.poll(shown).toBeGreaterThan(0);
    await expect.poll(shown).toBeGreaterThan(await shown());
    await expect
      .poll(async () => (await taskNamed(before, 'first.bin'))?.connections)
      .toBeGreaterThan(1);
  });

  await test.step('pause keeps the partial file and fetches no more', async () => {
    await press(window, 'first.bin', 'Pause');
    await expectState(before, 'first.bin', 'paused');
    const paused = await taskNamed(before, 'first.bin');
    const other = await taskNamed(before, 'second.bin');
    await expectBytesAbove(before, 'second.bin', (other?.bytes ?? 0) + MIB);
    expect((await taskNamed(before, 'first.bin'))?.bytes).toBe(paused?.bytes);
    expect(await onDisk()).toContain('first.bin.sluice-part');
  });

  await test.step('resume', async () => {
    const paused = await taskNamed(before, 'first.bin');
    await press(window, 'first.bin', 'Resume');
    await expectBytesAbove(before, 'first.bin', paused?.bytes ?? 0);
  });

  await test.step('cancel removes the partial file', async () => {
    expect(await onDisk()).toContain('unwanted.bin.sluice-part');
    await press(window, 'unwanted.bin', 'Cancel');
    await expectState(before, 'unwanted.bin', 'cancelled');
    await expect.poll(onDisk).toEqual(['first.bin.sluice-part', 'second.bin.sluice-part']);
  });

  // The limit stretches this over more than the 2 s between records of progress.
  await expectBytesAbove(before, 'second.bin', 8 * MIB);
  await before.kill();
  expect(await onDisk()).toEqual(['first.bin.sluice-part', 'second.bin.sluice-part']);

  await test.step('restart continues where it was', async () => {
    const after = await launchApp();
    for (const name of Object.keys(hashes)) {
      await expect(rowOf(after.window, name)).toBeVisible();
      await expectState(after, name, 'running');
    }
    await after.call('settings.update', { speedLimit: 0 });
    for (const [name, hash] of Object.entries(hashes)) {
      await expectState(after, name, 'done');
      expect(await sha256Of(join(folders.downloads, name))).toBe(hash);
      const fromTheStart = nginx
        .requests()
        // The add dialog asks for each link's size with HEAD.
        .filter(({ method }) => method === 'GET')
        .filter(({ path, range }) => path === `/${name}` && /^(bytes=0-.*)?$/.test(range ?? ''));
      expect(fromTheStart).toHaveLength(1);
    }
    await expectState(after, 'unwanted.bin', 'cancelled');
    expect(await onDisk()).toEqual(['first.bin', 'second.bin']);
  });
});
