import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { appCommand } from '../support/app.ts';
import { freePort } from '../support/free-port.ts';
import { button, expect, row, test } from './window-fixture.ts';

test('the RPC port is off until it is switched on, and follows its settings', async ({
  ui,
  folders,
}) => {
  const { window } = ui;
  const off = { type: 'off' };
  expect(await ui.call('browser.status', {})).toMatchObject({ rpc: off, handOff: off });
  const port = await freePort();
  const { rpc } = await ui.call('settings.get', {});
  await ui.call('settings.update', { rpc: { ...rpc, port: Number(new URL(ui.url).port) } });
  async function send(secret: string, method: string, ...params: unknown[]) {
    const body = JSON.stringify({ id: 1, method, params: [`token:${secret}`, ...params] });
    return (await fetch(`http://127.0.0.1:${port}/jsonrpc`, { method: 'POST', body })).text();
  }

  await window.getByRole('link', { name: 'Settings' }).click();
  await window.getByRole('tab', { name: 'Browser' }).click();
  await window.getByText('Enable aria2 JSON-RPC').click();
  await expect(window.getByText('another program is using it')).toBeVisible();
  await window.getByRole('textbox', { name: 'Port' }).fill(String(port));
  await window.keyboard.press('Enter');
  await expect(window.getByText(`Listening at http://127.0.0.1:${port}/jsonrpc`)).toBeVisible();
  await button(window, 'Show the secret').click();
  const shownSecret = window.getByText(/^[\da-f]{48}$/);
  const secret = await shownSecret.innerText();
  await button(window, 'Copy the secret').click();
  await expect.poll(() => ui.app.evaluate(({ clipboard }) => clipboard.readText())).toBe(secret);
  expect(JSON.stringify(await ui.call('settings.get', {}))).not.toContain(secret);
  expect(statSync(join(folders.home, 'rpc.json')).mode & 0o777).toBe(0o600);

  const content = await ui.serve('a.bin');
  const add = () =>
    send(secret, 'aria2.addUri', [`${ui.url}/a.bin`], { dir: folders.served, out: 'b' });
  expect(await add()).toContain("add it in Sluice's settings");
  await ui.app.evaluate(({ dialog }, folder) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [folder] });
  }, folders.served);
  await button(window, 'Add folder…').click();
  await expect.poll(add).toContain('"result"');
  await expect.poll(ui.tasks).toMatchObject([{ state: 'done' }]);
  expect(readFileSync(join(folders.served, 'b')).equals(content)).toBe(true);
  const { violations } = await new AxeBuilder({ page: window }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual(
    [],
  );

  await button(window, 'Generate a new secret').click();
  await button(window.getByRole('alertdialog'), 'Generate a new secret').click();
  await expect(shownSecret).not.toHaveText(secret);
  expect(await send(secret, 'aria2.shutdown')).toContain('Unauthorized');
  expect(await send(await shownSecret.innerText(), 'aria2.shutdown')).toContain('"OK"');
  expect(await ui.exited).toBe(0);
});

test('a sluice:// link opens the add dialog, and starts nothing by itself', async ({
  ui,
  folders,
}) => {
  await ui.serve('a.bin');
  const link = `${ui.url}/a.bin?x=1&y=2`;
  const { executablePath, args, env } = await appCommand({ home: folders.home });
  const opened = `sluice://add?url=${encodeURIComponent(link)}&dir=/tmp&start=1`;
  await once(spawn(executablePath, [...args, opened], { env, stdio: 'ignore' }), 'exit');

  const dialog = ui.window.getByRole('dialog');
  await expect(dialog.getByRole('textbox').first()).toHaveValue(link);
  expect(await ui.tasks()).toEqual([]);
  await dialog.locator('[type=submit]').click();
  await expect(row(ui.window, 'a.bin')).toBeVisible();
  await expect.poll(ui.tasks).toMatchObject([{ state: 'done', dir: folders.downloads }]);
});
