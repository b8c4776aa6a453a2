import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { appCommand } from '../support/app.ts';
import { expect, test } from './linux-desktop.ts';
import { openSettingsPage } from './settings-pages.ts';

test('start at login is an autostart entry that follows the switch', async ({
  desktop,
  folders,
  launchApp,
}) => {
  const entry = join(desktop.home, '.config/autostart/sluice.desktop');
  const { window } = await launchApp({ env: desktop.env });
  const toggle = window.getByRole('switch', { name: 'Start at login' });
  await openSettingsPage(window, 'Desktop');
  await window.getByText('Start at login').click();
  await expect(toggle).toBeChecked();
  expect(await readFile(entry, 'utf8')).toMatch(
    new RegExp(`^Exec="env" "SLUICE_HOME=${folders.home}" .* "--hidden"$`, 'm'),
  );
  await window.reload();
  await openSettingsPage(window, 'Desktop');
  await expect(toggle).toBeChecked();
  await window.getByText('Start at login').click();
  await expect(toggle).not.toBeChecked();
  expect(existsSync(entry)).toBe(false);
});

test('a start at login stays in the tray, or is minimised where there is none', async ({
  desktop,
  folders,
}) => {
  const command = await appCommand({ home: folders.home, env: desktop.env });
  async function expectWindows(minimised: boolean[]): Promise<void> {
    const app = await _electron.launch({ ...command, args: [...command.args, '--hidden'] });
    try {
      await expect
        .poll(() => app.evaluate(({ Menu }) => Menu.getApplicationMenu() !== null))
        .toBe(true);
      await expect
        .poll(() =>
          app.evaluate(({ BrowserWindow }) =>
            BrowserWindow.getAllWindows().map((window) => window.isMinimized()),
          ),
        )
        .toEqual(minimised);
    } finally {
      await app.close();
    }
  }
  await expectWindows([true]);
  await desktop.startTray();
  await expectWindows([]);
});
