import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './linux-desktop.ts';

test('the window appears and draws on Wayland, also without a working GPU', async ({
  desktop,
  launchApp,
}) => {
  desktop.env.XDG_RUNTIME_DIR = desktop.home;
  desktop.start('weston', '--backend=headless-backend.so', '--socket=wayland-test', '--no-config');
  await expect.poll(() => existsSync(join(desktop.home, 'wayland-test'))).toBe(true);
  const { app, window } = await launchApp({
    env: { ...desktop.env, DISPLAY: '', WAYLAND_DISPLAY: 'wayland-test' },
    args: ['--ozone-platform=wayland'],
  });
  await expect
    .poll(() => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.isVisible()))
    .toBe(true);
  // A click waits for animation frames, which only a window on screen gets.
  await window.getByRole('button', { name: 'Add download' }).click();
  await expect(window.getByRole('dialog', { name: 'Add download' })).toBeVisible();
});
