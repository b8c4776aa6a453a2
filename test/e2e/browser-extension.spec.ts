import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { button, expect, FILES, test } from './browser-fixture.ts';

async function expectWhole(folder: string, ...names: (keyof typeof FILES)[]): Promise<void> {
  await expect.poll(() => readdirSync(folder).sort()).toEqual(names.toSorted());
  for (const name of names) expect(readFileSync(join(folder, name)).equals(FILES[name])).toBe(true);
}

async function expectAccessible(page: Page): Promise<void> {
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
}

test('pairs on one confirmation, and downloads a link that needs the login', async ({
  ui,
  chromium,
  folders,
}) => {
  const { popup, site } = chromium;
  await button(popup, 'Pair with Sluice').click();
  const question = ui.window.getByRole('dialog', { name: 'Pair with Chromium?' });
  await expect(popup.locator('#code')).toHaveText(/^\d{4}$/);
  await expect(question).toContainText(await popup.locator('#code').innerText());
  await ui.window.keyboard.press('Enter');
  await expectAccessible(popup);
  await button(question, 'Pair').click();
  await expect(popup.getByRole('status')).toHaveText('Connected');

  expect((await fetch(`${site}/files/small.zip`)).status).toBe(403);
  await chromium.chooseFromMenu({ menuItemId: 'link', linkUrl: `${site}/files/small.zip` });
  await expectWhole(folders.downloads, 'small.zip');
  expect(readdirSync(chromium.ownDownloads)).toEqual([]);

  const token = await popup.evaluate<string>(
    'chrome.storage.local.get().then((all) => all.pairing.token)',
  );
  const told = [await ui.call('settings.get', {}), await ui.call('browser.status', {})];
  expect(JSON.stringify(told) + readFileSync(join(folders.home, 'browsers.json'))).not.toContain(
    token,
  );

  await ui.window.getByRole('link', { name: 'Settings' }).click();
  await ui.window.getByRole('tab', { name: 'Browser' }).click();
  await button(ui.window, 'Unpair Chromium').click();
  await expect(popup.getByRole('status')).toHaveText('Not paired');
});

test("lists a page's links, and downloads those that are ticked", async ({ chromium, folders }) => {
  await chromium.pair();
  const opening = chromium.context.waitForEvent('page');
  await chromium.chooseFromMenu({ menuItemId: 'page' });
  const picker = await opening;
  await expect(picker.getByRole('listitem')).toContainText([
    'Sign out',
    'Small',
    '<b>Notes</b>',
    'Large',
    'Only for browsers',
  ]);
  await expect(picker.getByRole('listitem')).toHaveCount(5);
  await expect(picker.getByLabel('Sign out')).not.toBeChecked();
  await expectAccessible(picker);

  await picker.getByLabel('Filter').fill('.zip .PDF');
  await button(picker, 'Download 2 links').click();
  await expect(picker.getByRole('status')).toHaveText('Sluice added 2 links.');
  await expectWhole(folders.downloads, 'small.zip', 'notes.pdf');
});

test('takes over only large downloads, only when asked to, and only if it can fetch them', async ({
  ui,
  chromium,
  folders,
}) => {
  const { page, popup, ownDownloads } = chromium;
  const follow = (name: string) => page.getByRole('link', { name, exact: true }).click();
  await chromium.pair();
  await follow('Large');
  await expectWhole(ownDownloads, 'large.iso');
  await expect
    .poll(() => popup.evaluate('chrome.downloads.search({})'))
    .toMatchObject([{ state: 'complete' }]);
  await popup.evaluate(
    'chrome.downloads.search({}).then(([{ id }]) => chrome.downloads.removeFile(id))',
  );
  await expectWhole(ownDownloads);

  await popup.getByLabel('Take over large downloads').check();
  await popup.getByLabel('From this size').fill('1');
  await follow('Small');
  await expectWhole(ownDownloads, 'small.zip');
  expect(await ui.tasks()).toEqual([]);

  await follow('Large');
  await expectWhole(folders.downloads, 'large.iso');
  await expectWhole(ownDownloads, 'small.zip');

  await follow('Only for browsers');
  await expectWhole(ownDownloads, 'small.zip', 'large.iso');
  expect(await ui.tasks()).toMatchObject([{ name: 'large.iso', state: 'done' }]);
});

test('the browser keeps its downloads while the app is away, and tells a stand-in nothing', async ({
  ui,
  chromium,
}) => {
  const { page, popup, site, ownDownloads } = chromium;
  await chromium.pair();
  await popup.getByLabel('Take over large downloads').check();
  await popup.getByLabel('From this size').fill('1');
  await ui.kill();
  await expect(popup.getByRole('status')).toHaveText('Not reachable');
  await chromium.chooseFromMenu({ menuItemId: 'link', linkUrl: `${site}/small.zip` });
  await expectWhole(ownDownloads, 'small.zip');

  const asked = new Set<string | undefined>();
  const standIn = createServer((request, response) => {
    asked.add(request.url);
    response.end(JSON.stringify({ state: 'paired', proof: '00', ids: [1] }));
  });
  await once(standIn.listen(chromium.port, '127.0.0.1'), 'listening');
  try {
    await page.getByRole('link', { name: 'Large' }).click();
    await expectWhole(ownDownloads, 'small.zip', 'large.iso');
    expect([...asked]).toEqual(['/v1/hello']);
  } finally {
    standIn.close();
  }
});

test('a web page cannot ask to pair, and a refused extension cannot ask again at once', async ({
  ui,
  chromium,
}) => {
  const { page, popup, port } = chromium;
  const answered = page.waitForResponse(`http://127.0.0.1:${port}/v1/pair`);
  await page.evaluate(async (port) => {
    const headers = { Origin: 'chrome-extension://abcdefghijklmnop' };
    const body = JSON.stringify({ name: 'Chromium' });
    await fetch(`http://127.0.0.1:${port}/v1/pair`, {
      method: 'POST',
      mode: 'no-cors',
      headers,
      body,
    });
  }, port);
  expect((await answered).status()).toBe(403);
  expect((await ui.call('browser.status', {})).asking).toBeNull();

  await button(popup, 'Pair with Sluice').click();
  await expect(popup.getByRole('status')).toHaveText('Pairing');
  await button(ui.window, 'Deny').click();
  await button(popup, 'Pair with Sluice').click();
  await expect(popup.getByRole('alert')).toContainText('was refused');
  expect(await ui.call('browser.status', {})).toMatchObject({ asking: null, browsers: [] });
});
