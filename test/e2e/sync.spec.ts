import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { DEFAULT_SETUP, type SyncMode } from '../../shared/sync.ts';
import type { RunningApp } from '../support/app.ts';
import { writeTree } from '../support/files.ts';
import { visibleTree } from '../support/synced-folders.ts';
import { button, expect, row, select, test } from './window-fixture.ts';

type Files = Record<string, string>;

async function expectAccessible(window: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page: window })
    // react-aria's announcement of a pending button outlives the button.
    .exclude('[data-live-announcer]')
    .setLegacyMode()
    .analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual(
    [],
  );
}

function twoFolders(root: string, left: Files, right: Files) {
  return {
    left: writeTree(join(root, 'left'), { './': '', ...left }),
    right: writeTree(join(root, 'right'), { './': '', ...right }),
  };
}

async function openPair(
  { call, window }: RunningApp,
  mode: SyncMode,
  folders: { left: string; right: string },
) {
  const setup = { ...DEFAULT_SETUP, ...folders, mode };
  await call('sync.savePair', { name: 'Notes', setup, schedule: null, watch: false });
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await window.getByRole('link', { name: /^Notes/ }).click();
}

const tab = (window: Page, name: string) => window.getByRole('tab', { name });

test('a pair is made, previewed, adjusted by keyboard, run and undone', async ({
  ui: { window },
  folders,
}) => {
  const before = { 'b.txt': 'right', 'only.txt': 'extra' };
  const files = { 'a.txt': 'a', 'b.txt': 'left', 'c.txt': 'c', 'x.tmp': 'x', 'cache/y': 'y' };
  const { left, right } = twoFolders(folders.downloads, files, before);
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await button(window, 'New pair').click();
  await window.getByLabel('Left folder').fill(left);
  await window.getByLabel('Right folder').fill(join(left, 'cache'));
  await button(window, 'Save and preview').click();
  await expect(window.getByRole('alert')).toContainText('lies inside it');
  await window.getByLabel('Right folder').fill(right);
  await select(window, 'Mode', 'Mirror');
  await button(window, 'Filters').click();
  await window.getByLabel('Leave out').fill('*.tmp\n');
  await button(window, 'Choose…').click();
  await window.getByRole('checkbox', { name: 'cache' }).uncheck();
  await expectAccessible(window);
  await button(window, 'Save and preview').click();

  await expect(window.getByText('3 to copy · 1 to delete')).toBeVisible();
  await expect(row(window, 'only.txt')).toContainText('Delete on rightNot on the left');
  await window.getByRole('grid').focus();
  for (const key of ['Space', 'End', 'r']) await window.keyboard.press(key);
  await expect(row(window, 'a.txt')).toContainText('Skip');
  await expect(row(window, 'only.txt')).toContainText('Copy to left');
  await expectAccessible(window);
  await button(window, 'Sync now').click();
  await expect(window.getByText(/^Synced/)).toBeVisible();
  expect(visibleTree(right)).toEqual({ 'b.txt': 'left', 'c.txt': 'c', 'only.txt': 'extra' });
  expect(visibleTree(left)).toEqual({ ...files, 'only.txt': 'extra' });

  await tab(window, 'History').click();
  await button(window, 'Show files').click();
  await expect(row(window, 'c.txt')).toContainText('Copied to right');
  await expectAccessible(window);
  await button(window, 'Undo run').click();
  await expect(window.getByText('Run 1 was undone.').first()).toBeVisible();
  expect([visibleTree(left), visibleTree(right)]).toEqual([files, before]);
});

test('a conflict is settled, and the other edit restored from versions', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const { left, right } = twoFolders(folders.downloads, { 'a.txt': 'left' }, { 'a.txt': 'right' });
  await openPair(ui, 'two-way', { left, right });
  await expect(row(window, 'a.txt')).toContainText('Keep both');
  await button(window, 'Sync now').click();
  await tab(window, 'Conflicts 1').click();
  await expect(row(window, 'a.txt')).toBeVisible();
  await expectAccessible(window);
  await button(window, 'Keep Right').click();
  await expect(window.getByText('No conflicts')).toBeVisible();
  expect([visibleTree(left), visibleTree(right)]).toEqual([
    { 'a.txt': 'right' },
    { 'a.txt': 'right' },
  ]);

  await tab(window, 'Versions').click();
  await expect(button(window, 'Restore')).toHaveCount(2);
  await expectAccessible(window);
  await button(row(window, 'Left'), 'Restore').click();
  await expect.poll(() => Object.values(visibleTree(left))).toContain('left');
});

test('a mass deletion and a missing root each wait for the user', async ({ ui, folders }) => {
  const { window } = ui;
  const many = Object.fromEntries(
    Array.from({ length: 3000 }, (_, index) => [`d/${1000 + index}`, '']),
  );
  const { left, right } = twoFolders(folders.downloads, { a: 'a' }, many);
  await openPair(ui, 'mirror', { left, right });
  await expect(window.getByRole('alert')).toContainText('3000 of the 3000 files');
  await window.getByRole('grid').press('End');
  await expect(row(window, 'd/3999')).toBeVisible();
  expect(await window.getByRole('row').count()).toBeLessThan(50);
  await button(window, 'Sync anyway…').click();
  await button(window, 'Sync anyway').click();
  await expect(window.getByText('Nothing to do')).toBeVisible();
  expect(visibleTree(right)).toEqual({ a: 'a' });

  renameSync(right, `${right}.away`);
  await button(window, 'Compare again').click();
  await expect(window.getByText(`${right} is missing`)).toBeVisible();
  await button(window, 'Start afresh…').click();
  await button(window, 'Preview a first run').click();
  await expect(window.getByText('1 to copy')).toBeVisible();
  await button(window, 'Sync now').click();
  await expect(window.getByText('Nothing to do')).toBeVisible();

  await button(window, 'Remove pair').click();
  await button(window.getByRole('alertdialog'), 'Remove pair').click();
  await expect(window.getByText('No folders are synced yet')).toBeVisible();
  expect(visibleTree(right)).toEqual({ a: 'a' });
});

test('a pair that watches is run by the app, and can be paused', async ({ ui, folders }) => {
  const { window, call } = ui;
  const { left, right } = twoFolders(folders.downloads, { a: 'a', b: 'b' }, {});
  await openPair(ui, 'mirror', { left, right });
  await button(window, 'Edit pair').click();
  await window.getByText('Sync on every change').click();
  await button(window, 'Save').click();
  await expect(window.getByText(/^Synced.*watching/)).toBeVisible();
  await call('settings.update', { speedLimit: 4096 });
  rmSync(join(left, 'a'));
  writeTree(left, { large: 'x'.repeat(1 << 20) });
  await button(window, 'Pause').click();
  await call('settings.update', { speedLimit: 0 });
  await button(window, 'Resume').click();
  await expect.poll(() => Object.keys(visibleTree(right))).toEqual(['b', 'large']);
});
