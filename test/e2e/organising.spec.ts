import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { WEEKDAYS } from '../../shared/week.ts';
import { openSettingsPage } from './settings-pages.ts';
import { expectBytesAbove, expectState, taskNamed } from './transfers.ts';
import { button, expect, row, test } from './window-fixture.ts';

const field = (window: Page, name: string) =>
  window.getByRole('dialog').getByLabel(name, { exact: true });

async function save(window: Page): Promise<void> {
  await button(window, 'Save').click();
  await expect(window.getByRole('dialog')).toBeHidden();
}

test('categories choose the folder by type or server, in their order', async ({ ui, folders }) => {
  const { window } = ui;
  await openSettingsPage(window, 'Categories');
  await button(window, 'Add a folder for each type').click();
  await button(window, 'Add category').click();
  await field(window, 'Name').fill('Home server');
  await button(window, 'Save').click();
  await expect(window.getByRole('alert')).toHaveText('Enter at least one file type or server.');
  await field(window, 'Servers').fill(`${ui.url}/any/link`);
  await save(window);
  await button(window, 'Move Home server up').click();

  const folderOf = { 'a.zip': 'Archives', 'b.exe': 'Home server', 'c.bin': 'Home server' };
  for (const name of Object.keys(folderOf)) await ui.serve(name);
  await button(window, 'Add download').click();
  await field(window, 'Links').fill(
    Object.keys(folderOf)
      .map((name) => `${ui.url}/${name}`)
      .join('\n'),
  );
  await button(window, 'Start').click();
  for (const [name, folder] of Object.entries(folderOf)) {
    await expect.poll(() => existsSync(join(folders.downloads, folder, name))).toBe(true);
  }
});

test('a queue holds its tasks outside its hours, and a deleted one can be put back', async ({
  ui,
}) => {
  const { window } = ui;
  const laterDay = new Date(Date.now() + 3 * 86_400_000).toDateString().slice(0, 3);
  await ui.serve('a.bin');
  await openSettingsPage(window, 'Queues');
  await button(window, 'Add queue').click();
  await field(window, 'Name').fill('Night');
  await field(window, 'Tasks at once').fill('2');
  await button(window, 'Add hours').click();
  for (const day of await window.getByRole('toolbar', { name: 'Days' }).getByRole('button').all()) {
    await day.click();
  }
  await button(window, 'Save').click();
  await expect(window.getByRole('alert')).toHaveText('Choose at least one day.');
  await button(window, laterDay).click();
  await field(window, 'From').fill('22:30');
  await save(window);
  const hours = [{ days: [laterDay.toLowerCase()], from: '22:30', to: '07:00' }];
  const queues = async () => (await ui.call('settings.get', {})).queues;
  expect(await queues()).toEqual([{ name: 'Night', maxTasks: 2, speedLimit: 0, hours }]);

  await button(window, 'Delete Night').click();
  await expect.poll(queues).toEqual([]);
  await button(window, 'Undo').click();
  await expect.poll(queues).toMatchObject([{ hours }]);

  await ui.add(['a.bin'], { queue: 'Night' });
  await window.getByRole('link', { name: /^All/ }).click();
  await expect(row(window, 'a.bin')).toContainText(/Night.*(10|22):30/);
  await openSettingsPage(window, 'Queues');
  await button(window, 'Edit Night').click();
  await button(window, 'Remove these hours').click();
  await save(window);
  await expectState(ui, 'a.bin', 'done');
});

test('a period of the timetable limits the speed, and shows in the status bar', async ({ ui }) => {
  const { window } = ui;
  await ui.serve('a.bin');
  await openSettingsPage(window, 'Timetable');
  await button(window, 'Add period').click();
  for (const day of ['Sat', 'Sun']) await button(window, day).click();
  await field(window, 'To').fill('09:00');
  await field(window, 'Speed limit').fill('0.001');
  await window.keyboard.press('Enter');
  await expect(window.getByText('The limit is 1.0 KiB/s all week.')).toBeVisible();
  expect((await ui.call('settings.get', {})).timetable).toEqual([
    { days: WEEKDAYS, from: '09:00', to: '09:00', speedLimit: 1049 },
  ]);

  await ui.add(['a.bin']);
  await expectBytesAbove(ui, 'a.bin', 0);
  await window.getByRole('link', { name: /^All/ }).click();
  await button(window, 'Timetable: 1.0 KiB/s').click();
  expect(await taskNamed(ui, 'a.bin')).toMatchObject({ state: 'running' });
  await window.getByRole('button', { name: /^Delete Every day/ }).click();
  await expectState(ui, 'a.bin', 'done');
});

test('waking from sleep applies the hours that hold now', async ({ ui }) => {
  await ui.serve('a.bin');
  const inThreeDays = WEEKDAYS[(new Date().getDay() + 2) % 7] ?? 'mon';
  const hours = [{ days: [inThreeDays], from: '00:00', to: '00:00' }];
  await ui.call('settings.update', { queues: [{ name: 'Later', maxTasks: 1, hours }] });
  await ui.add(['a.bin'], { queue: 'Later' });
  await expect
    .poll(() => ui.app.evaluate(({ powerMonitor }) => powerMonitor.listenerCount('resume')))
    .toBe(1);
  await ui.app.evaluate(({ powerMonitor }) => {
    const realNow = Date.now;
    const noon = new Date();
    noon.setHours(3 * 24 + 12);
    const slept = noon.getTime() - realNow();
    Date.now = () => realNow() + slept;
    powerMonitor.emit('resume');
  });
  expect((await taskNamed(ui, 'a.bin'))?.waitingFor).toBeNull();
  await expectState(ui, 'a.bin', 'done');
});

test('one click turns slow mode on, and one turns it off', async ({ ui }) => {
  await ui.serve('a.bin');
  await ui.call('settings.update', { slowSpeedLimit: 1024 });
  const slowMode = ui.window.getByRole('button', { name: /^Slow mode/ });
  await slowMode.click();
  await expect(slowMode).toHaveAttribute('aria-pressed', 'true');
  await ui.add(['a.bin']);
  await expectBytesAbove(ui, 'a.bin', 1024);
  expect((await taskNamed(ui, 'a.bin'))?.bytes).toBeLessThan(512 * 1024);
  await slowMode.click();
  await expectState(ui, 'a.bin', 'done');
});
