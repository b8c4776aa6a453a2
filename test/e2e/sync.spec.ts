import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../support/files.ts';
import { visibleTree } from '../support/synced-folders.ts';
import { checkScreen, openPair, tab, twoFolders } from './sync-fixture.ts';
import { button, expect, expectAccessible, row, select, test } from './window-fixture.ts';

test('a pair is made, previewed, adjusted by keyboard, run and undone', async ({ ui, folders }) => {
  const { window } = ui;
  const before = { 'b.txt': 'right', 'only.txt': 'extra' };
  const files = { 'a.txt': 'a', 'b.txt': 'left', 'c.txt': 'c', 'x.tmp': 'x', 'cache/y': 'y' };
  const { left, right } = twoFolders(folders.downloads, files, before);
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await button(window, 'New pair').click();
  await window.getByLabel('Left folder').fill(left);
  await window.getByLabel('Right folder').fill(join(left, 'cache'));
  await button(window, 'Save and preview').click();
  await expect(window.getByRole('alert')).toContainText('one is inside the other');
  await window.getByLabel('Right folder').fill(right);
  await select(window, 'Mode', 'Mirror');
  await button(window, 'Filters').click();
  await window.getByLabel('Exclude').fill('*.tmp\n');
  await button(window, 'Choose…').click();
  await window.getByRole('checkbox', { name: 'cache' }).uncheck();
  await expectAccessible(window);
  await button(window, 'Save and preview').click();

  await expect(window.getByText('3 to copy · 1 to delete')).toBeVisible();
  await expect(row(window, 'only.txt')).toContainText('Delete on rightNot on the left');
  await window.getByRole('treegrid').focus();
  for (const key of ['Space', 'End', 'r']) await window.keyboard.press(key);
  await expect(row(window, 'a.txt')).toContainText('Skip');
  await expect(row(window, 'only.txt')).toContainText('Copy to left');
  await expect(window.getByText('3 to copy · 10 B')).toBeVisible();
  await tab(window, 'History').click();
  await tab(window, 'Preview').click();
  await expect(row(window, 'a.txt')).toContainText('Skip');
  await expectAccessible(window);
  await button(window, 'Sync now').click();
  await expect(window.getByText(/^Synced/)).toBeVisible();
  expect(visibleTree(right)).toEqual({ 'b.txt': 'left', 'c.txt': 'c', 'only.txt': 'extra' });
  expect(visibleTree(left)).toEqual({ ...files, 'only.txt': 'extra' });

  await tab(window, 'History').click();
  await button(window, 'Show files').click();
  await expect(row(window, 'c.txt')).toContainText('Copied to right');
  await expectAccessible(window);
  rmSync(join(left, 'c.txt'));
  await button(window, 'Undo run…').click();
  const dialog = window.getByRole('alertdialog');
  await expect(dialog).toContainText('1 to restore · 3 to delete');
  await expect(dialog).toContainText('1 file to delete has no copy in the other folder');
  await expect(dialog.getByRole('row', { name: 'Restore on right b.txt' })).toBeVisible();
  await checkScreen(ui, 'undo');
  await window.keyboard.press('Enter');
  await expect(dialog).toBeHidden();
  expect(await ui.call('sync.runs', {})).toMatchObject([{ undone: false }]);
  writeTree(left, { 'c.txt': 'c' });
  await button(window, 'Undo run…').press('Enter');
  await button(dialog, 'Undo run').press('Enter');
  await expect(window.getByText('Run 1 was undone.').first()).toBeVisible();
  expect([visibleTree(left), visibleTree(right)]).toEqual([files, before]);

  await button(window, 'All runs').click();
  await button(window, 'Undo run…').click();
  await button(dialog, 'Undo run').click();
  await expect
    .poll(() => visibleTree(right))
    .toEqual({ 'b.txt': 'left', 'c.txt': 'c', 'only.txt': 'extra' });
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
  await button(window, 'Keep right').click();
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
  await button(window, 'Sync now').click();
  await expect(window.getByText(/^Failed/)).toBeVisible();
  await button(window, 'Expand all').click();
  await expect(row(window, '1000').first()).toBeVisible();
  await window.getByRole('treegrid').press('End');
  await expect(row(window, '3999')).toBeVisible();
  expect(await window.getByRole('row').count()).toBeLessThan(50);
  await button(window, 'Sync anyway…').click();
  await button(window, 'Sync anyway').click();
  await expect(window.getByText('Nothing to do')).toBeVisible();
  expect(visibleTree(right)).toEqual({ a: 'a' });
  expect(await ui.tasks()).toMatchObject([{ state: 'done' }]);
  await window.getByRole('link', { name: 'History' }).click();
  await expect(window.getByRole('main').getByText('Notes').first()).toBeVisible();
  await expect(window.getByRole('main').getByText(/^Cancelled/)).toHaveCount(0);
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await window.getByRole('link', { name: /^Notes/ }).click();
  await expect(window.getByText('Nothing to do')).toBeVisible();

  renameSync(right, `${right}.away`);
  await button(window, 'Compare again').click();
  await expect(window.getByText(`${right} is missing`)).toBeVisible();
  await button(window, 'Start over…').click();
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
  await window.getByText('Sync when files change').click();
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

test('a waiting sync says why and starts on request, and its schedule is picked', async ({
  ui,
  folders,
}) => {
  const { window, call } = ui;
  const { left, right } = twoFolders(folders.downloads, { a: 'a' }, {});
  await call('settings.update', { queuePaused: true });
  await openPair(ui, 'mirror', { left, right }, '30 7 * * MON-FRI');
  await button(window, 'Sync now').click();
  await expect(window.getByRole('tabpanel')).toContainText('Waiting for the queue to be resumed');
  await checkScreen(ui, 'waiting');
  await button(window, 'Start now').press('Enter');
  await expect(window.getByText(/^Synced/)).toBeVisible();
  expect(visibleTree(right)).toEqual({ a: 'a' });

  async function save() {
    await button(window, 'Save').click();
    await expect(window.getByRole('dialog')).toBeHidden();
    return (await call('sync.pairs', {}))[0];
  }
  await button(window, 'Edit pair').click();
  await expect(window.getByLabel('Time', { exact: true })).toHaveValue('07:30');
  const days = window.getByRole('toolbar', { name: 'Days' }).getByRole('button', { pressed: true });
  await expect(days).toHaveText(['Mon', 'Tue', 'Wed', 'Thu', 'Fri']);
  for (const day of ['Mon', 'Tue', 'Wed', 'Thu', 'Fri']) await button(window, day).press('Space');
  await button(window, 'Save').click();
  await expect(window.getByRole('alert')).toContainText('Choose at least one day');
  await button(window, 'Sun').press('Space');
  await button(window, 'Add a time').press('Enter');
  await window.getByLabel('Time 2').fill('06:15');
  await button(window, 'Comparison and versions').click();
  await window.getByLabel('Size limit for versions').fill('1.5');
  await checkScreen(ui, 'schedule');
  const saved = await save();
  expect(saved).toMatchObject({
    schedule: '15 6 * * 0; 30 7 * * 0',
    setup: { maxVersionsBytes: 1.5 * 1024 ** 3 },
  });
  expect(new Date(saved?.nextRunAt ?? 0).toString()).toMatch(/^Sun .* (06:15|07:30):00/);

  await button(window, 'Edit pair').click();
  await expect(window.getByLabel('Time 2')).toHaveValue('07:30');
  await select(window, 'Schedule', 'Advanced (cron)');
  await expect(window.getByLabel('Cron pattern')).toHaveValue('15 6 * * 0; 30 7 * * 0');
  await window.getByLabel('Cron pattern').fill('0 3 1 6 *');
  await save();
  await button(window, 'Edit pair').click();
  await expect(window.getByLabel('Cron pattern')).toHaveValue('0 3 1 6 *');
  await select(window, 'Schedule', 'At intervals');
  await select(window, 'Every', '6 hours');
  expect((await save())?.schedule).toBe('0 */6 * * *');
});
