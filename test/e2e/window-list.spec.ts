import { readdir } from 'node:fs/promises';
import { button, choose, expect, names, row, test } from './window-fixture.ts';

test('a failed row says why, and its details show the phases of the retry', async ({ ui }) => {
  const { window } = ui;
  await ui.add(['late.bin']);
  await window.getByRole('link', { name: 'Failed 1' }).click();
  const [failed] = await ui.tasks();
  expect(failed?.error?.code).toBe('not-found');
  await expect(row(window, 'late.bin')).toContainText(String(failed?.error?.message));

  await ui.serve('late.bin');
  await button(row(window, 'late.bin'), 'Retry').click();
  await expect(window.getByText('Nothing has failed')).toBeVisible();
  await window.getByRole('link', { name: 'Done 1' }).click();
  await row(window, 'late.bin').click({ button: 'right' });
  await choose(window, 'Show details');
  const details = window.getByRole('complementary', { name: 'Details' });
  await expect(details).toContainText(`${ui.url}/late.bin`);
  await expect(details).toContainText(/Waiting\d.*Connecting\d.*Transferring\d.*Verifying\d/);
  await expect(details.locator('.task-log')).toContainText(String(failed?.error?.message));

  await button(row(window, 'late.bin'), 'Remove').click();
  await expect(window.getByText('Nothing has finished yet')).toBeVisible();
});

test('reorders by keyboard and by menu, and keeps the order over a reload', async ({ ui }) => {
  const { window } = ui;
  await button(window, 'Pause queue').click();
  await ui.add(['a', 'b', 'c', 'd']);
  await window.getByRole('grid').press('ArrowDown');
  await window.keyboard.press('Alt+ArrowDown');
  await expect(names(window)).toHaveText(['b', 'a', 'c', 'd']);
  await window.keyboard.press('Alt+End');
  await expect(names(window)).toHaveText(['b', 'c', 'd', 'a']);
  await window.keyboard.press('Alt+ArrowUp');
  await expect(names(window)).toHaveText(['b', 'c', 'a', 'd']);

  await button(window.getByRole('row').last(), 'More').click();
  await choose(window, 'Move', 'To the top');
  await expect(names(window)).toHaveText(['d', 'b', 'c', 'a']);
  await window.getByRole('row').nth(2).click({ button: 'right' });
  await choose(window, 'Priority', 'High');
  await expect(names(window)).toHaveText(['c', 'd', 'b', 'a']);
  await window.keyboard.press('Space');
  await expect(window.getByRole('row').first()).toContainText('Paused');

  await window.reload();
  await expect(names(window)).toHaveText(['c', 'd', 'b', 'a']);
  await expect(button(window, 'Resume queue')).toBeVisible();
});

test('acts on a selection and on nothing else', async ({ ui }) => {
  const { window } = ui;
  await ui.call('settings.update', { queuePaused: true, queues: [{ name: 'Night', maxTasks: 1 }] });
  await ui.add(['a.bin', 'b.bin', 'c.bin', 'd.bin']);
  await row(window, 'a.bin').click();
  await row(window, 'c.bin').click({ modifiers: ['Shift'] });
  await row(window, 'b.bin').click({ modifiers: ['ControlOrMeta'] });
  const bar = window.getByRole('toolbar', { name: 'Selection' });
  await expect(bar).toContainText('2 selected');

  await button(bar, 'Pause').click();
  await button(bar, 'More').click();
  await choose(window, 'Queue', 'Night');
  await button(bar, 'More').click();
  await choose(window, 'Speed limit…');
  await window.getByRole('textbox').fill('2');
  await button(window, 'Apply').click();
  const changed = { state: 'paused', queue: 'Night', speedLimit: 2 * 1024 ** 2 };
  const untouched = { state: 'waiting', queue: 'default', speedLimit: 0 };
  await expect.poll(ui.tasks).toMatchObject([changed, untouched, changed, untouched]);

  await button(bar, 'Remove').click();
  await expect(names(window)).toHaveText(['b.bin', 'd.bin']);
  await expect(bar).toBeHidden();
});

test('cancels a group only with consent, and leaves finished and other tasks', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  await Promise.all(['a.bin', 'b.bin', 'c.bin'].map(ui.serve));
  await ui.add(['a.bin', 'slow/b.bin'], { group: { name: 'Batch' } });
  await ui.add(['slow/c.bin']);
  await window.getByRole('link', { name: 'Batch 2' }).click();
  await expect(window.getByText('1 of 2 done')).toBeVisible();
  await expect(names(window)).toHaveText(['b.bin', 'a.bin']);
  await expect(row(window, 'b.bin')).toContainText('of 1.0 MiB');

  const askToCancel = async () => {
    await button(window, 'List actions').click();
    await choose(window, 'Cancel all');
    await expect(window.getByRole('alertdialog')).toContainText('Cancel 1 task?');
  };
  await askToCancel();
  await window.keyboard.press('Enter');
  await expect(window.getByRole('alertdialog')).toBeHidden();
  expect((await ui.tasks()).map((task) => task.state)).toEqual(['done', 'running', 'running']);

  await askToCancel();
  await button(window, 'Cancel task').click();
  await expect(row(window, 'b.bin')).toContainText('Cancelled');
  expect((await ui.tasks()).map((task) => task.state)).toEqual(['done', 'cancelled', 'running']);
  await expect.poll(() => readdir(folders.downloads)).toEqual(['a.bin', 'c.bin.sluice-part']);

  await window.getByRole('link', { name: 'All 3' }).click();
  await button(window, 'List actions').click();
  await choose(window, 'Pause all');
  await expect(window.getByRole('link', { name: 'Paused 1' })).toBeVisible();
  await button(window, 'List actions').click();
  await choose(window, 'Clear finished');
  await expect(names(window)).toHaveText(['c.bin', 'b.bin']);
});

test('holds only the rows on screen of 100,000, and selects across the rest', async ({ ui }) => {
  test.slow();
  const { window } = ui;
  await ui.call('settings.update', { queuePaused: true });
  await window.evaluate(async (url) => {
    const items = Array.from({ length: 100_000 }, (_, index) => ({ url: `${url}/${index}.bin` }));
    await globalThis.window.sluice.call('downloads.add', { items });
  }, ui.url);
  await expect(window.getByRole('link', { name: 'Waiting 100,000' })).toBeVisible();

  await window.getByRole('grid').press('End');
  await expect(row(window, '99999.bin')).toBeInViewport();
  await expect(row(window, '99999.bin')).toHaveAttribute('aria-selected', 'true');
  expect(await window.getByRole('row').count()).toBeLessThan(40);

  await window.getByRole('grid').evaluate((grid) => {
    grid.scrollTop = 90_000 * (grid.querySelector('[role=row]')?.clientHeight ?? 0);
  });
  await row(window, '90000.bin').click({ modifiers: ['Shift'] });
  await expect(window.getByText('10,000 selected')).toBeVisible();
  await window.keyboard.press('Space');
  await expect(window.getByRole('link', { name: 'Paused 10,000' })).toBeVisible();

  await window.keyboard.press('ControlOrMeta+A');
  await window.keyboard.press('Delete');
  await expect(window.getByText('Removed 100,000 tasks')).toBeVisible({ timeout: 90_000 });
  await expect(window.getByText('Nothing here yet')).toBeVisible();
});
