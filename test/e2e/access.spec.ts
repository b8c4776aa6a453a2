import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { callUnchecked } from '../support/app.ts';
import { basicAuth, LOGIN, withLogin } from '../support/logins.ts';
import { startMicrosocks, startTinyproxy } from '../support/proxies.ts';
import { button, expect, expectAccessible, row, select, test } from './window-fixture.ts';

const NINE = Array.from({ length: 9 }, (_, index) => `f${index}`);

async function openNetworkSettings(window: Page): Promise<void> {
  await window.getByRole('link', { name: 'Settings' }).click();
  await window.getByRole('tab', { name: 'Network' }).click();
}

test('nine downloads cause one dialog, whose login can be remembered and forgotten', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const { url } = await startNginx({ server: basicAuth(folders.served) });
  await Promise.all(NINE.map(ui.serve));
  await ui.call('downloads.add', { items: NINE.map((name) => ({ url: `${url}/${name}` })) });
  const dialog = window.getByRole('dialog', { name: 'Sign in' });
  await expect(dialog).toContainText(`${url} needs a login.`);
  await expect(dialog).toContainText('No system key store');
  await expect.poll(async () => (await ui.call('queue.summary', {})).counts.failed).toBe(9);
  await expectAccessible(window);
  await expect(dialog.getByLabel('User name')).toBeFocused();
  await window.keyboard.type('ada');
  await window.keyboard.press('Tab');
  await window.keyboard.type('wrong\n');
  await expect(dialog).toContainText('did not accept the login');
  await expect(dialog.getByLabel('User name')).toHaveValue('ada');
  await expect(dialog.getByLabel('Password')).toBeFocused();
  await expect(dialog.getByLabel('Password')).toBeEmpty();
  await expect.poll(async () => (await ui.call('queue.summary', {})).counts.failed).toBe(9);
  await button(dialog, 'Not now').click();
  await expect(dialog).toHaveCount(0);

  await row(window, 'f0')
    .getByRole('button', { name: /^Sign in/ })
    .click();
  await dialog.getByLabel('User name').fill(LOGIN.user);
  await dialog.getByLabel('Password').fill(LOGIN.password);
  await dialog.getByText('Remember this login').click();
  await button(dialog, 'Sign in').click();
  await expect.poll(async () => (await readdir(folders.downloads)).sort()).toEqual(NINE);
  await expect(dialog).toHaveCount(0);

  await openNetworkSettings(window);
  await button(window, `Forget the login for ${url}`).click();
  await expect(window.getByText('No logins are saved.')).toBeVisible();
});

test('the add dialog passes on a login, headers, cookies and a proxy', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const nginx = await startNginx({
    server: `${basicAuth(folders.served)} set $all "$http_referer $http_user_agent $http_x_key $http_cookie";
      if ($all != "http://localhost/page Agent/1 k a=b") { return 403; }`,
  });
  const proxy = await startMicrosocks();
  await ui.serve('a.bin');
  const cookies = join(folders.served, 'cookies.txt');
  await writeFile(cookies, '127.0.0.1\tFALSE\t/\tFALSE\t0\ta\tb\n');
  await window.getByRole('button', { name: 'Add download' }).click();
  await window.getByLabel('Links').fill(`${nginx.url}/a.bin`);
  await button(window, 'Login, headers and proxy').click();
  await window.getByLabel('Referrer').fill('http://localhost/page');
  await window.getByLabel('User agent').fill('Agent/1');
  await window.getByRole('textbox', { name: 'Proxy' }).fill(proxy.url);
  await window.getByRole('textbox', { name: 'Headers' }).fill('X-Key k');
  const chooser = window.waitForEvent('filechooser');
  await button(window, 'Choose cookies.txt…').click();
  await (await chooser).setFiles(cookies);
  await expect(button(window, 'Remove cookies.txt')).toBeVisible();
  await expect(window.getByText('Line 1 must have the form')).toBeVisible();
  await window.getByRole('textbox', { name: 'Headers' }).fill('X-Key: k');
  await select(window, 'Sign in', 'With a password');
  await window.getByLabel('User name').fill(LOGIN.user);
  await window.getByLabel('Password', { exact: true }).fill(LOGIN.password);
  await expectAccessible(window);
  await window.keyboard.press('Enter');
  await expect(row(window, 'a.bin')).toContainText('Done');
  expect(proxy.uses(nginx.port)).toBeGreaterThan(0);
  await proxy.stop();
});

test('the settings take a proxy with its login, and an extra CA', async ({
  ui,
  folders,
  startNginx,
}) => {
  const { window } = ui;
  const login = { user: 'ada', password: 'hush' };
  const [nginx, proxy] = [
    await startNginx({ tls: true, http2: true }),
    await startTinyproxy(login),
  ];
  await Promise.all(NINE.map(ui.serve));
  await openNetworkSettings(window);
  await select(window, 'Connect', 'Through a proxy');
  const enter = async (label: string, text: string) => {
    await window.getByRole('textbox', { name: label }).fill(text);
    await window.keyboard.press('Enter');
  };
  await enter('Address', 'ftp://localhost');
  await expect(window.getByText('is not a proxy')).toBeVisible();
  await enter('Address', withLogin(proxy.url, login));
  await expect(window.getByRole('textbox', { name: 'Address' })).toHaveValue(proxy.url);
  await enter('Extra certificates', join(folders.served, 'f0'));
  await expect(window.getByText('holds no certificate')).toBeVisible();
  await enter('Extra certificates', nginx.caFile ?? '');
  await expect.poll(() => ui.call('settings.get', {})).toMatchObject({ caFile: nginx.caFile });
  await expectAccessible(window);

  for (const name of NINE) await writeFile(join(folders.served, name), name);
  await ui.call('downloads.add', { items: NINE.map((name) => ({ url: `${nginx.url}/${name}` })) });
  await expect.poll(async () => (await ui.call('queue.summary', {})).counts.done).toBe(9);
  expect(proxy.uses(nginx.port)).toBe(2);
  await proxy.stop();
});

test("the app uses the system's proxy and roots", async ({ folders, launchApp, startNginx }) => {
  const [nginx, proxy] = [await startNginx({ tls: true }), await startTinyproxy()];
  await writeFile(join(folders.served, 'a'), 'a');
  const { app, call } = await launchApp({ env: { SSL_CERT_FILE: nginx.caFile ?? '' } });
  // It stands in for the desktop's settings. Chromium exempts loopback unless told not to.
  await app.evaluate(
    ({ session }, proxyRules) =>
      session.defaultSession.setProxy({ proxyRules, proxyBypassRules: '<-loopback>' }),
    proxy.url,
  );
  await call('downloads.add', { items: [{ url: `${nginx.url}/a` }], dir: folders.downloads });
  await expect.poll(() => readdir(folders.downloads)).toEqual(['a']);
  expect(proxy.uses(nginx.port)).toBe(1);
  await proxy.stop();
});

test('the window cannot have a token command run', async ({ ui }) => {
  const login = { tokenCommand: 'echo token' };
  const url = `${ui.url}/a`;
  for (const [name, params] of [
    ['downloads.add', { items: [{ url }], login }],
    ['downloads.probe', { url, access: { login } }],
    ['access.signIn', { origin: url, isProxy: false, login, remember: true, retry: true }],
  ] as const) {
    expect(await callUnchecked(ui.window, name, params)).toMatchObject({
      error: { code: 'forbidden' },
    });
  }
});
