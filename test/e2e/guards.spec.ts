import { join } from 'node:path';
import { callUnchecked, expect, test } from '../support/app.ts';

test('the page gets the bridge and nothing of Node', async ({ launchApp }) => {
  const { app, window } = await launchApp();
  expect(
    await window.evaluate(() => ({
      node: ['require', 'process', 'Buffer'].filter((name) => name in globalThis),
      bridge: Object.keys(Reflect.get(globalThis, 'sluice') as object),
    })),
  ).toEqual({ node: [], bridge: ['call', 'on'] });
  expect(
    await app.evaluate(({ webContents }) => {
      const [page] = webContents.getAllWebContents();
      return (page as unknown as { getLastWebPreferences(): object }).getLastWebPreferences();
    }),
  ).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
});

test('calls with a wrong name or payload are refused and change nothing', async ({ launchApp }) => {
  const { window, call } = await launchApp();
  const settings = await call('settings.get', {});
  const refused = [
    ['no.such', {}, 'unsupported'],
    ['constructor', {}, 'unsupported'],
    [42, {}, 'unsupported'],
    ['settings.update', null, 'invalid-input'],
    ['settings.update', { maxTasks: 0 }, 'invalid-input'],
    ['settings.update', { maxTasks: 7, extra: true }, 'invalid-input'],
    ['desktop.choosePaths', { pick: 'everything' }, 'invalid-input'],
    ['files.showInFolder', { path: 'file.txt' }, 'invalid-input'],
    ['files.showInFolder', { id: 12345 }, 'unknown-task'],
  ] as const;
  for (const [name, params, code] of refused) {
    expect(await callUnchecked(window, name, params)).toMatchObject({ ok: false, error: { code } });
  }
  expect(await call('settings.get', {})).toEqual(settings);
});

test('calls from another window or another page are refused', async ({ launchApp, startNginx }) => {
  const nginx = await startNginx({ server: 'default_type text/html; return 200 "Elsewhere";' });
  const { app, window } = await launchApp();
  const forbidden = { ok: false, error: { code: 'forbidden' } };

  const opened = app.waitForEvent('window');
  const preload = join(
    await app.evaluate(({ app }) => app.getAppPath()),
    'dist/preload/bridge.cjs',
  );
  await app.evaluate(
    ({ BrowserWindow }, { url, preload }) =>
      new BrowserWindow({ webPreferences: { preload } }).loadURL(url),
    { url: window.url(), preload },
  );
  expect(await callUnchecked(await opened, 'settings.get', {})).toMatchObject(forbidden);

  expect(await callUnchecked(window, 'settings.get', {})).toMatchObject({ ok: true });
  // Playwright navigates from outside the page, which the navigation guard does not see.
  await window.goto(nginx.url);
  expect(await callUnchecked(window, 'settings.get', {})).toMatchObject(forbidden);
});

test('the page cannot navigate away or open a window', async ({ launchApp, startNginx }) => {
  const nginx = await startNginx();
  const { app, window } = await launchApp();
  const address = window.url();

  expect(await window.evaluate((url) => open(url) === null, nginx.url)).toBe(true);
  const attempt = await app.evaluateHandle(({ webContents }) => ({
    prevented: new Promise((resolve) => {
      const [page] = webContents.getAllWebContents();
      page?.once('will-frame-navigate', (event) => resolve(event.defaultPrevented));
    }),
  }));
  await window.evaluate((url) => location.assign(url), nginx.url);

  expect(await attempt.evaluate(({ prevented }) => prevented)).toBe(true);
  expect(await window.evaluate(() => location.href)).toBe(address);
  expect(app.windows()).toHaveLength(1);
  expect(nginx.requests()).toEqual([]);
});

test('the content policy stops inline scripts and the network', async ({
  launchApp,
  startNginx,
}) => {
  const nginx = await startNginx();
  const { window } = await launchApp();
  const violations = await window.evaluateHandle((url) => {
    const directives: string[] = [];
    addEventListener('securitypolicyviolation', (event) => {
      if (event.disposition === 'enforce') directives.push(event.effectiveDirective);
    });
    for (const [tag, properties] of [
      ['script', { textContent: 'document.title = "ran"' }],
      ['img', { src: `${url}/image` }],
      ['iframe', { src: `${url}/frame` }],
    ] as const) {
      document.body.append(Object.assign(document.createElement(tag), properties));
    }
    fetch(`${url}/data`).catch(() => undefined);
    return directives;
  }, nginx.url);

  await expect
    .poll(async () => (await violations.jsonValue()).sort())
    .toEqual(['connect-src', 'frame-src', 'img-src', 'script-src-elem']);
  expect(await window.title()).not.toBe('ran');
  expect(nginx.requests()).toEqual([]);
});

test("the page's scheme serves only the page's own files", async ({ launchApp }) => {
  const { app, window } = await launchApp();
  const statusOf = (path: string) =>
    app.evaluate(
      async ({ net }, url) => (await net.fetch(url)).status,
      window.url().replace('index.html', path),
    );
  expect(await statusOf('index.html')).toBe(200);
  for (const up of ['../../', '%2e%2e/%2e%2e/', '..%2f..%2f']) {
    expect(await statusOf(`${up}package.json`)).toBe(404);
  }
});

test('permissions are denied', async ({ launchApp }) => {
  const { window } = await launchApp();
  expect(
    await window.evaluate(async () => [
      await Notification.requestPermission(),
      (await navigator.permissions.query({ name: 'geolocation' })).state,
    ]),
  ).toEqual(['denied', 'denied']);
});
