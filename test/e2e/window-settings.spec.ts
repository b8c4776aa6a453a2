import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { button, choose, expect, select, test } from './window-fixture.ts';

test('stores every setting, and applies the theme at once', async ({ ui, folders }) => {
  const { window } = ui;
  await window.getByRole('link', { name: 'Settings' }).click();
  const typed = {
    'Download folder': folders.served,
    'Total speed limit': '1.5',
    'Tasks at once': '7',
    'Tasks per server': '3',
    'Connections per file': '99',
    Timeout: '12.5',
    Retries: '9',
    'Wait before a retry': '4',
    'New queue': 'Night',
    Night: '2',
  };
  for (const [name, value] of Object.entries(typed)) {
    await window.getByRole('textbox', { name, exact: true }).fill(value);
    await window.keyboard.press('Enter');
  }
  await select(window, 'If the file exists', 'Skip it');
  await select(window, 'Later waits', 'Always the same');
  await select(window, 'Appearance', 'Dark');
  await window.getByText('Hold the queue').click();

  await expect
    .poll(() => ui.call('settings.get', {}))
    .toEqual({
      downloadDir: folders.served,
      queuePaused: true,
      maxTasks: 7,
      maxTasksPerHost: 3,
      queues: [{ name: 'Night', maxTasks: 2 }],
      connections: 16,
      speedLimit: 1.5 * 1024 ** 2,
      stallTimeoutMs: 12_500,
      retry: { backoff: 'fixed', retries: 9, waitMs: 4000 },
      onConflict: 'skip',
      theme: 'dark',
    });
  await expect(window.locator('body')).toHaveCSS('background-color', 'rgb(23, 24, 28)');

  await button(window, 'Delete Night').click();
  await expect.poll(() => ui.call('settings.get', {})).toMatchObject({ queues: [] });
});

test('sets the speed limit from the status bar', async ({ ui }) => {
  const { window } = ui;
  const limit = async () => (await ui.call('settings.get', {})).speedLimit;
  await button(window, 'No speed limit').click();
  await choose(window, '5.0 MiB/s');
  await expect.poll(limit).toBe(5 * 1024 ** 2);

  await button(window, 'Speed limit: 5.0 MiB/s').click();
  await choose(window, 'Custom…');
  await expect(window.getByRole('textbox')).toBeFocused();
  await window.getByRole('textbox').clear();
  await window.keyboard.press('Enter');
  await expect.poll(limit).toBe(0);
  await expect(button(window, 'No speed limit')).toBeVisible();
});

test('tells the user when a damaged database was set aside', async ({ folders, launchApp }) => {
  await writeFile(join(folders.home, 'sluice.db'), 'not a database'.repeat(100));
  const { window, call } = await launchApp();
  const { notices } = await call('engine.info', {});
  expect(notices).toHaveLength(1);
  await expect(window.getByRole('alert')).toHaveText(notices);
  await button(window, 'Dismiss').click();
  await expect(window.getByRole('alert')).toBeHidden();
});
