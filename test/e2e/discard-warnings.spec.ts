import type { MessageBoxOptions } from 'electron';
import type { RunningApp } from '../support/app.ts';
import { expectBytesAbove, expectState, taskNamed } from './transfers.ts';
import { nativeMenu, watchTray } from './watch-tray.ts';
import { button, choose, expect, expectAccessible, row, test } from './window-fixture.ts';

/** Playwright cannot press a native box, so this stands in for it. */
async function watchMessageBoxes({ app }: RunningApp) {
  const boxes = await app.evaluateHandle(({ dialog }) => {
    const open: { options: MessageBoxOptions; press: (response: number) => void }[] = [];
    dialog.showMessageBox = (...args: unknown[]) =>
      new Promise((resolve) => {
        const press = (response: number) => resolve({ response, checkboxChecked: false });
        open.push({ options: args.at(-1) as MessageBoxOptions, press });
      });
    return open;
  });
  return async function answer(question: RegExp, label: string): Promise<void> {
    await expect
      .poll(() =>
        boxes.evaluate((open) =>
          open.map(({ options }) => `${options.message}. ${options.detail}`),
        ),
      )
      .toEqual([expect.stringMatching(question)]);
    await boxes.evaluate((open, chosen) => {
      const box = open.pop();
      // Later, so that this call is answered even when the button quits.
      setImmediate(() => box?.press(box.options.buttons?.indexOf(chosen) ?? -1));
    }, label);
  };
}

test('every way to pause or quit asks before it discards a download that cannot resume', async ({
  ui,
}) => {
  const { window } = ui;
  const answer = await watchMessageBoxes(ui);
  const tray = await watchTray(ui);
  await Promise.all(['once.bin', 'safe.bin'].map(ui.serve));
  await ui.add(['no-ranges/once.bin', 'slow/safe.bin']);
  await expectBytesAbove(ui, 'once.bin', 0);
  await expect(row(window, 'once.bin')).toContainText('Cannot resume');
  await expectBytesAbove(ui, 'safe.bin', 0);
  await expect(row(window, 'safe.bin')).not.toContainText('Cannot resume');
  await button(row(window, 'safe.bin'), 'Pause').click();
  await expectState(ui, 'safe.bin', 'paused');

  const question = window.getByRole('alertdialog', { name: 'Pause and lose progress?' });
  const waysToPause = [
    () => button(row(window, 'once.bin'), 'Pause').click(),
    () =>
      row(window, 'once.bin')
        .getByText('once.bin')
        .click()
        .then(() => window.keyboard.press('Space')),
    () => button(window, 'Pause queue').click(),
    () =>
      button(window, 'List actions')
        .click()
        .then(() => choose(window, 'Pause all')),
  ];
  for (const pause of waysToPause) {
    await pause();
    await expect(question).toContainText(/once\.bin cannot be resumed.* KiB downloaded so far/);
    await expect(button(question, 'Go back')).toBeFocused();
    await window.keyboard.press('Enter');
    await expect(question).toBeHidden();
  }
  await nativeMenu(ui, 'app').choose('Pause all');
  await answer(/^once\.bin cannot be resumed\. If you pause/, 'Keep downloading');
  await tray.choose('Quit');
  await answer(/If you quit/, 'Keep downloading');
  await ui.call('settings.update', { onClose: 'quit' });
  await ui.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.close());
  await answer(/If you quit/, 'Keep downloading');
  expect((await taskNamed(ui, 'once.bin'))?.state).toBe('running');
  expect(ui.requests().filter(({ path }) => path.includes('once'))).toEqual([]);

  await button(row(window, 'once.bin'), 'Pause').click();
  await expect(question).toBeVisible();
  await expectAccessible(window);
  await button(question, 'Pause anyway').click();
  await button(row(window, 'once.bin'), 'Resume').click();
  await expect(row(window, 'once.bin')).toContainText(/Cannot resume.* KiB of/);
  await tray.choose('Quit');
  await answer(/If you quit/, 'Quit anyway');
  expect(await ui.exited).toBe(0);
});

test('a system shutdown quits in good order without asking', async ({ ui }) => {
  await ui.serve('once.bin');
  await ui.add(['no-ranges/once.bin']);
  await expect(row(ui.window, 'once.bin')).toContainText(/Cannot resume.* KiB of/);
  await expect
    .poll(() => ui.app.evaluate(({ powerMonitor }) => powerMonitor.listenerCount('shutdown')))
    .toBe(1);
  await ui.app.evaluate(
    ({ powerMonitor }) => void setImmediate(() => powerMonitor.emit('shutdown')),
  );
  expect(await ui.exited).toBe(0);
});
