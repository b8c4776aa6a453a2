import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { WEEKDAYS } from '../../shared/week.ts';
import { button, choose, expect, select, test } from './window-fixture.ts';

async function seriousFindings(page: Page) {
  // Electron cannot open the second page that axe otherwise works in.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
}

test('stores every setting, and applies the theme at once', async ({ ui, folders }) => {
  const { window } = ui;
  await window.getByRole('link', { name: 'Settings' }).click();
  async function type(page: string, values: Record<string, string>): Promise<void> {
    await window.getByRole('tab', { name: page }).click();
    for (const [name, value] of Object.entries(values)) {
      await window.getByRole('textbox', { name, exact: true }).fill(value);
      await window.keyboard.press('Enter');
    }
    await expect(window.getByRole('tabpanel')).toHaveCSS('outline-style', 'none');
  }
  await type('General', { 'Download folder': folders.served });
  await select(window, 'If the file exists', 'Skip it');
  await select(window, 'Appearance', 'Dark');
  await type('Limits', {
    'Total speed limit': '1.5',
    'Tasks at once': '7',
    'Tasks per server': '3',
    'Connections per file': '99',
    'Speed in slow mode': '50',
  });
  await window.getByText('Pause the queue').click();
  await window.getByText('Use slow mode').click();
  await type('Errors', { Timeout: '12.5', Retries: '9', 'Wait before a retry': '4' });
  await select(window, 'Wait between retries', 'Always the same');
  await type('Desktop', { 'Time to cancel': '120' });
  await select(window, 'Closing the window', 'Quits Sluice');
  await select(window, 'Notifications', 'Only failures');
  await window.getByText('Stay awake while transferring').click();

  await expect
    .poll(() => ui.call('settings.get', {}))
    .toMatchObject({
      downloadDir: folders.served,
      queuePaused: true,
      maxTasks: 7,
      maxTasksPerHost: 3,
      slowMode: true,
      slowSpeedLimit: 50 * 1024,
      countdownSeconds: 120,
      onClose: 'quit',
      notifications: 'failures',
      keepAwake: false,
      connections: 16,
      speedLimit: 1.5 * 1024 ** 2,
      stallTimeoutMs: 12_500,
      retry: { backoff: 'fixed', retries: 9, waitMs: 4000 },
      onConflict: 'skip',
      theme: 'dark',
    });
  await expect(window.locator('body')).toHaveCSS('background-color', 'rgb(23, 24, 28)');
});

test('the keyboard reaches every page, and axe finds nothing serious on any', async ({ ui }) => {
  const { window } = ui;
  test.slow();
  const period = { days: [...WEEKDAYS], from: '22:00', to: '06:00' };
  await ui.call('settings.update', {
    timetable: [{ ...period, speedLimit: 1024 }],
    queues: [{ name: 'Night', maxTasks: 1, hours: [period] }],
    categories: [{ name: 'Films', folder: 'Films', extensions: ['mkv'], hosts: [] }],
  });
  await window.emulateMedia({ reducedMotion: 'reduce' });
  await window.getByRole('link', { name: 'Settings' }).click();
  await window.getByRole('tab', { name: 'General' }).click();
  const pages = await window.getByRole('tab').allTextContents();
  expect(pages).toHaveLength(11);
  for (const theme of ['light', 'dark'] as const) {
    await ui.call('settings.update', { theme });
    for (const name of pages) {
      await expect(window.getByRole('tab', { name })).toBeFocused();
      await expect(
        window.getByRole('tabpanel', { name }).getByRole('heading').first(),
      ).toBeVisible();
      expect(await seriousFindings(window), `${name}, ${theme}`).toEqual([]);
      await window.keyboard.press('ArrowDown');
    }
  }
  for (const name of ['Timetable', 'Queues', 'Categories']) {
    await window.getByRole('tab', { name }).click();
    await window.getByRole('button', { name: /^Edit/ }).press('Enter');
    await expect(window.getByRole('dialog')).toBeVisible();
    expect(await seriousFindings(window), name).toEqual([]);
    await window.keyboard.press('Escape');
  }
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
