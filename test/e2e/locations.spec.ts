import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test as base, type RunningApp } from '../support/app.ts';
import { startRcloneDav } from '../support/servers/dav-servers.ts';
import { startVsftpd } from '../support/servers/ftp-servers.ts';
import { startOAuthDav, visitSignInPage } from '../support/servers/oauth-provider.ts';
import { startSwift } from '../support/servers/s3-server.ts';
import { startRcloneSftp } from '../support/servers/sftp-servers.ts';
import { PASSWORD, USER, type TestServer } from '../support/servers/test-server.ts';
import { button, select } from './window-fixture.ts';

interface Fixtures {
  /** On the Locations screen. Its browser only writes the link to `openedLink`. */
  ui: RunningApp & { openedLink: string };
  serve: <Server extends TestServer>(start: () => Promise<Server>) => Promise<Server>;
}

const test = base.extend<Fixtures>({
  ui: async ({ folders, launchApp }, use) => {
    const user = join(folders.home, 'user');
    const openedLink = join(user, 'opened');
    mkdirSync(user);
    writeFileSync(join(user, 'xdg-open'), `#!/bin/sh\necho "$1" >"${openedLink}"\n`, {
      mode: 0o755,
    });
    const PATH = [user, process.env.PATH].join(delimiter);
    const app = await launchApp({
      env: { HOME: user, PATH, SSH_AUTH_SOCK: '', AWS_EC2_METADATA_DISABLED: 'true' },
    });
    await app.window.getByRole('link', { name: 'Locations' }).click();
    await use({ ...app, openedLink });
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
  serve: async ({}, use) => {
    const servers: TestServer[] = [];
    await use(async (start) => {
      const server = await start();
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.stop()));
  },
});

const field = (window: Page, label: string) =>
  window.getByLabel(label, { exact: true }).and(window.locator('input'));

async function expectAccessible(window: Page): Promise<void> {
  await window.waitForFunction(() => document.getAnimations().length === 0);
  // react-aria's announcement of a pending button outlives the dialog that the button was in.
  const { violations } = await new AxeBuilder({ page: window })
    .exclude('[data-live-announcer]')
    .setLegacyMode()
    .analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual(
    [],
  );
}

test('a server is added, trusted, tested, browsed, edited and removed', async ({
  ui,
  serve,
  folders,
}) => {
  const { window } = ui;
  const server = await serve(startRcloneSftp);
  mkdirSync(join(server.root ?? '', 'photos'));
  for (let number = 1; number <= 2500; number++)
    writeFileSync(join(server.root ?? '', `photos/${number}.jpg`), `photo ${number}`);
  await expect(window.getByText('No locations yet')).toBeVisible();
  await expectAccessible(window);

  await button(window, 'Add location').click();
  await button(window, 'Save').click();
  await expect(window.getByText('This is needed.')).toHaveCount(3);
  await field(window, 'Name').fill('My NAS');
  await field(window, 'Server').fill(server.location.address);
  await field(window, 'Password').fill('wrong');
  await expect(field(window, 'User name')).toHaveValue(USER);
  await button(window, 'Test').click();
  await expect(window.getByRole('dialog', { name: 'Trust this server?' })).toContainText('SHA256:');
  await expectAccessible(window);
  await button(window, 'Trust').click();
  await expect(window.getByText('did not accept the login')).toBeVisible();
  await expectAccessible(window);
  await field(window, 'Password').fill(PASSWORD);
  await button(window, 'Test').click();
  await expect(window.getByText('The folder holds 1 item.')).toBeVisible();
  await button(window, 'Save').click();

  await button(window, 'Browse My NAS').click();
  const list = window.getByRole('listbox', { name: 'Contents' });
  await expect(list).toBeFocused();
  await window.keyboard.press('ArrowDown');
  await window.keyboard.press('Enter');
  await expect(list).toContainText('1.jpg');
  await expect(list).toBeFocused();
  await window.keyboard.press('ArrowDown');
  await window.keyboard.press('ArrowDown');
  await window.keyboard.press('Shift+ArrowDown');
  expect(await window.getByRole('option').count()).toBeLessThan(100);
  await expectAccessible(window);
  await button(window, 'Download…').click();
  await expect(window.getByRole('textbox', { name: 'Files and folders' })).toHaveValue(
    'My NAS:photos/2.jpg\nMy NAS:photos/3.jpg',
  );
  await field(window, 'Copy to').fill(folders.downloads);
  await button(window, 'Start').click();
  await expect.poll(() => existsSync(join(folders.downloads, '3.jpg'))).toBe(true);
  expect(readFileSync(join(folders.downloads, '3.jpg'), 'utf8')).toBe('photo 3');

  await window.getByRole('link', { name: 'Locations' }).click();
  await button(window, 'Edit My NAS').click();
  await expect(field(window, 'Password')).toHaveValue('');
  await field(window, 'Folder').fill('/photos');
  await button(window, 'Save').click();
  await button(window, 'Test My NAS').click();
  await expect(window.getByText('The folder holds 2,500 items.')).toBeVisible();
  await expectAccessible(window);

  await server.kill();
  await button(window, 'Browse My NAS').click();
  await expect(window.getByRole('dialog').getByRole('alert')).toContainText(
    'refused the connection',
  );
  await expectAccessible(window);
  await server.restart();
  await button(window, 'Try again').click();
  await expect(window.getByRole('option', { name: /^1\.jpg/ })).toBeVisible();
  await window.keyboard.press('Escape');
  await button(window, 'Remove My NAS').click();
  await button(window, 'Remove').click();
  await expect(window.getByText('No locations yet')).toBeVisible();
});

test('an OAuth location signs in through the system browser', async ({ ui, serve }) => {
  const { window, openedLink } = ui;
  const { login, location } = await serve(startOAuthDav);
  await button(window, 'Add location').click();
  await field(window, 'Name').fill('Cloud');
  await field(window, 'Server').fill(location.address.replace('dav:', 'http:'));
  await select(window, 'Log in with', 'OAuth 2');
  await field(window, 'Scope').fill(login.scope);
  await field(window, 'Client ID').fill(login.clientId);
  await field(window, 'Authorization address').fill(login.authorizationUrl);
  await field(window, 'Token address').fill(login.tokenUrl);
  await expectAccessible(window);
  await button(window, 'Save and sign in').click();
  await expect(window.getByRole('dialog', { name: 'Sign in to Cloud' })).toBeVisible();
  await expectAccessible(window);
  const link = () => (existsSync(openedLink) ? readFileSync(openedLink, 'utf8').trim() : '');
  await expect.poll(link).toContain('code_challenge=');
  await visitSignInPage(link());
  await expect(window.getByRole('dialog')).toHaveCount(0);
  await button(window, 'Test Cloud').click();
  await expect(window.getByText('It works.')).toBeVisible();
});

for (const [name, start] of Object.entries({
  WebDAV: () => startRcloneDav({ tls: true }),
  FTPS: () => startVsftpd({ tls: 'implicit' }),
  S3: startSwift,
})) {
  test(`${name} works in the app's own runtime, also after an edit that changes nothing`, async ({
    ui,
    serve,
    folders,
  }) => {
    const { window, call } = ui;
    const { location, caFile = '' } = await serve<TestServer>(start);
    await call('settings.update', { caFile });
    await call('locations.save', { name, ...location });
    await button(window, `Edit ${name}`).click();
    await expectAccessible(window);
    await button(window, 'Save').click();
    await expect(window.getByRole('dialog')).toHaveCount(0);
    expect(await call('locations.list', {})).toMatchObject([
      { address: location.address, hasSecret: true },
    ]);

    const content = Buffer.alloc(9 << 20, name);
    writeFileSync(join(folders.served, 'file'), content);
    for (const [source, dir] of [
      [join(folders.served, 'file'), `${name}:`],
      [`${name}:file`, folders.downloads],
    ] as const) {
      const {
        ids: [id = 0],
      } = await call('copies.add', { sources: [source], dir });
      await expect
        .poll(async () => (await call('tasks.details', { id })).task)
        .toMatchObject({ state: 'done', error: null });
    }
    expect(readFileSync(join(folders.downloads, 'file')).equals(content)).toBe(true);
  });
}
