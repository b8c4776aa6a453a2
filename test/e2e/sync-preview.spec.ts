import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../support/files.ts';
import { visibleTree } from '../support/synced-folders.ts';
import { checkScreen, openPair, twoFolders } from './sync-fixture.ts';
import { button, expect, row, test } from './window-fixture.ts';

test('the preview is a tree to search, filter and change, and lost files are copied back', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const photos = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`Photos/${index + 1}.jpg`, 'photo']),
  );
  const files = { ...photos, 'Drafts/a.txt': 'a', 'Drafts/old/b.txt': 'bb', 'plan.txt': 'one' };
  const { left, right } = twoFolders(folders.downloads, files, {});
  await openPair(ui, 'two-way', { left, right });
  await button(window, 'Sync now').click();
  await expect(window.getByText('Nothing to do')).toBeVisible();
  renameSync(join(left, 'Drafts'), join(left, 'Essays'));
  rmSync(join(left, 'Photos'), { recursive: true });
  writeTree(right, { 'plan.txt': 'one, two' });
  await button(window, 'Compare again').click();

  const tree = window.getByRole('treegrid');
  const names = tree.locator('.sync-tree-name bdi');
  const totals = window.locator('.sync-footer').getByRole('status');
  await expect(names.nth(4)).toHaveText('3.jpg');
  await expect(row(window, 'Essays')).toContainText('from DraftsRename on right2 to move');
  await expect(row(window, 'Drafts')).toHaveCount(1);
  await expect(row(window, 'Photos')).toContainText('20 to delete');
  await expect(window.getByRole('alert')).toContainText('20 of the 23 files');

  await tree.focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'Shift+ArrowDown', 'Shift+ArrowDown', 'r'])
    await window.keyboard.press(key);
  await expect(row(window, 'Photos')).toContainText('3 to copy · 17 to delete');
  await expect(row(window, 'Photos')).not.toContainText('Remove');
  await expect(totals).toContainText('4 to copy · 2 to move · 17 to delete');
  await expect(window.getByRole('alert')).toContainText('17 of the 23 files');
  await checkScreen(ui, 'preview');
  await names.nth(3).click({ modifiers: ['ControlOrMeta'] });
  await button(window, 'Skip 2 rows').click();
  await expect(row(window, 'Photos')).toContainText('1 to copy · 17 to delete · 5 B · 2 skipped');
  for (const key of ['ControlOrMeta+a', 'Space']) await tree.press(key);
  await expect(totals).toHaveText('Nothing to do');
  await expect(window.getByRole('alert')).toBeHidden();
  await tree.press('Escape');
  await button(window, 'Reset your 23 changes').click();
  await expect(totals).toContainText('20 to delete');

  for (const key of ['ArrowLeft', 'ArrowLeft']) await tree.press(key);
  await expect(names).toHaveText(['Essays', 'Photos', 'plan.txt']);
  for (const key of ['Home', 'ArrowRight']) await tree.press(key);
  await expect(names).toHaveText(['Essays', 'old', 'a.txt', 'Photos', 'plan.txt']);
  await button(window, 'Copy to left 1').press('Space');
  await expect(names).toHaveText(['plan.txt']);
  await tree.press('Enter');
  await expect(window.getByRole('dialog')).toContainText('one, two');
  await window.keyboard.press('Escape');
  await button(window, 'Copy to left 1').click();
  await window.getByRole('searchbox').fill('2.JPG');
  await expect(names).toHaveText(['Photos', '2.jpg', '12.jpg']);
  await window.getByRole('searchbox').fill('absent');
  await expect(window.getByText('No matching changes')).toBeVisible();

  await button(window, 'Copy them back…').click();
  await expect(window.getByRole('dialog')).toContainText('Copy 20 files back?');
  await window.keyboard.press('Enter');
  const after = {
    ...photos,
    'Essays/a.txt': 'a',
    'Essays/old/b.txt': 'bb',
    'plan.txt': 'one, two',
  };
  await expect(window.getByText('Nothing to do')).toBeVisible();
  expect([visibleTree(left), visibleTree(right)]).toEqual([after, after]);
});
