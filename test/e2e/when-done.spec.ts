import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunningApp } from '../support/app.ts';
import { test as base, expect } from './linux-desktop.ts';
import { expectState, MIB, serveRandomFile, startSlowDownload } from './transfers.ts';
import { watchTray } from './watch-tray.ts';
import { button, choose } from './window-fixture.ts';

interface Machine extends RunningApp {
  /** Writes the stand-in for a power command, which notes its call and then runs `rest`. */
  install: (program: string, rest?: string) => Promise<void>;
  calls: () => Promise<string>;
  /** Adds a download and waits for its end. */
  download: () => Promise<void>;
  url: string;
}

/** The app's PATH holds stand-ins and nothing else, so no real power command can be found. */
const test = base.extend<{ machine: Machine }>({
  machine: async ({ desktop, folders, launchApp, startNginx }, use) => {
    expect(process.platform).toBe('linux');
    const bin = join(desktop.home, 'bin');
    const record = join(desktop.home, 'calls');
    await mkdir(bin);
    await writeFile(record, '');
    await writeFile(join(folders.served, 'small'), 'small');
    const { url } = await startNginx();
    const sluice = await launchApp({ env: { ...desktop.env, PATH: bin } });
    expect(await sluice.app.evaluate(() => process.env.PATH)).toBe(bin);
    await sluice.call('settings.update', { downloadDir: folders.downloads, countdownSeconds: 600 });
    let count = 0;
    await use({
      ...sluice,
      url,
      install: (program, rest = '') =>
        writeFile(join(bin, program), `#!/bin/sh\necho ${program} "$@" >> '${record}'\n${rest}\n`, {
          mode: 0o755,
        }),
      calls: () => readFile(record, 'utf8'),
      async download() {
        const name = `file${++count}`;
        await sluice.call('downloads.add', { items: [{ url: `${url}/small`, name }] });
        await expectState(sluice, name, 'done');
      },
    });
  },
});

async function chooseWhenDone({ window }: RunningApp, choice: string): Promise<void> {
  await window.getByRole('button', { name: /^When all is done/ }).click();
  await choose(window, choice);
}

test('the computer shuts down when the countdown ends', async ({ machine, desktop }) => {
  await machine.install('systemctl');
  await machine.call('settings.update', { countdownSeconds: 3 });
  await chooseWhenDone(machine, 'Shut down when done');
  await machine.download();
  await expect.poll(machine.calls).toBe('systemctl poweroff\n');
  expect(desktop.notifications()).toContainEqual([
    'All tasks have ended',
    'The computer will shut down in 3 seconds.',
  ]);
  await expect(button(machine.window, 'When all is done: Do nothing')).toBeVisible();
});

test('a countdown is cancelled by Enter or from the tray, and can be skipped', async ({
  machine,
}) => {
  const { window } = machine;
  const tray = await watchTray(machine);
  await machine.install('loginctl');
  const cancellations = [() => window.keyboard.press('Enter'), () => tray.choose('Cancel sleep')];
  for (const cancel of cancellations) {
    await chooseWhenDone(machine, 'Sleep when done');
    await machine.download();
    await expect(window.getByRole('timer')).toHaveText(/will sleep in 5\d\d seconds/);
    await expect(button(window.getByRole('alertdialog'), 'Cancel')).toBeFocused();
    await cancel();
    await expect(window.getByRole('alertdialog')).toBeHidden();
    expect(await machine.call('whenDone.get', {})).toEqual({ action: 'nothing', dueAt: null });
  }
  expect(await machine.calls()).toBe('');

  await tray.choose('Sleep');
  await machine.download();
  await button(window, 'Sleep now').click();
  await expect.poll(machine.calls).toBe('loginctl suspend\n');
});

test('new work puts the countdown off, and pausing that work does not start it', async ({
  machine,
  folders,
}) => {
  const { window } = machine;
  await serveRandomFile(folders.served, 'film.bin', 32 * MIB);
  await chooseWhenDone(machine, 'Quit when done');
  await machine.download();
  await expect(window.getByRole('alertdialog')).toBeVisible();
  await startSlowDownload(machine, `${machine.url}/film.bin`, folders.downloads);
  await expect(window.getByRole('alertdialog')).toBeHidden();

  await machine.download();
  const ranDry = await window.evaluateHandle(() => ({
    heard: new Promise((resolve) => globalThis.window.sluice.on('queue.finished', resolve)),
  }));
  await machine.call('tasks.control', { action: 'pause', selection: {} });
  await ranDry.evaluate(({ heard }) => heard);
  expect(await machine.call('whenDone.get', {})).toEqual({ action: 'quit', dueAt: null });

  await machine.call('settings.update', { speedLimit: 0, countdownSeconds: 3 });
  await machine.call('tasks.control', { action: 'resume', selection: {} });
  expect(await machine.exited).toBe(0);
});

test('a refused shutdown is reported with its reason', async ({ machine, folders }) => {
  await machine.install('systemctl', 'echo "Access denied" >&2; exit 1');
  await chooseWhenDone(machine, 'Shut down when done');
  await machine.download();
  await button(machine.window, 'Shut down now').click();
  await expect
    .poll(() => readFile(join(folders.home, 'logs/sluice.log'), 'utf8'))
    .toMatch(/Could not shut down the computer[^]*Access denied/);
});

test('the user is notified on request, even with notifications off', async ({
  machine,
  desktop,
}) => {
  await machine.call('settings.update', { notifications: 'none' });
  await chooseWhenDone(machine, 'Notify me when done');
  await machine.download();
  await expect
    .poll(() => desktop.notifications())
    .toEqual([['All tasks have ended', 'file1 finished']]);
});
