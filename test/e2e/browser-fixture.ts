import { randomBytes } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { existsSync } from 'node:fs';
import { chromium, type BrowserContext, type Page } from '@playwright/test';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { freePort } from '../support/free-port.ts';
import { button, expect, test as base } from './window-fixture.ts';

export const FILES = {
  'small.zip': randomBytes(20_000),
  'notes.pdf': randomBytes(30_000),
  'large.iso': randomBytes(3 * 1024 ** 2),
};

const MEMBERS_PAGE = `<!doctype html><title>Members</title>
  <a href="#top">Top</a> <a href="/logout">Sign out</a> <a href="mailto:nobody">Mail</a>
  <a href="/files/small.zip">Small</a> <a href="/files/small.zip#again">Small again</a>
  <a href="/files/notes.pdf">&lt;b&gt;Notes&lt;/b&gt;</a> <a href="/files/large.iso">Large</a>
  <a href="/only-browsers/large.iso">Only for browsers</a>`;

/**
 * Files need the login's cookie, a referrer on this site and a browser's user agent. The browser
 * itself, known by a header that Sluice does not send, gets them slowly enough to be taken over.
 */
function siteDirectives(served: string): string {
  return `
    types { text/html html; }
    location = /login {
      add_header Set-Cookie "session=s3cret; HttpOnly; SameSite=Strict";
      return 302 /members.html;
    }
    set $member "$cookie_session $http_referer $http_user_agent";
    location /files/ {
      alias ${served}/;
      # From its cache, the browser would finish a second download before it can be taken over.
      add_header Cache-Control no-store;
      if ($member !~ "^s3cret http://127.0.0.1:\\d+/members.html Mozilla.*Chrome") { return 403; }
      if ($http_sec_fetch_mode) { set $limit_rate 300k; }
    }
    location /only-browsers/ {
      alias ${served}/;
      limit_rate 600k;
      if ($http_sec_fetch_mode = "") { return 410; }
    }`;
}

function chromiumOnPath(): string {
  const places = (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, 'chromium'));
  const found = places.find((path) => existsSync(path));
  if (!found) throw new Error('These tests need chromium on the PATH.');
  return found;
}

function launchChromium(profile: string): Promise<BrowserContext> {
  const extension = join(CHECKOUT, 'extension');
  return chromium.launchPersistentContext(profile, {
    executablePath: chromiumOnPath(),
    args: [
      ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update'],
      ...[`--disable-extensions-except=${extension}`, `--load-extension=${extension}`],
    ],
  });
}

interface Chromium {
  context: BrowserContext;
  /** The members' page, after the login. */
  page: Page;
  /** The extension's popup, in a tab. */
  popup: Page;
  site: string;
  /** The port that the app has for the extension. */
  port: number;
  /** Where the browser saves its own downloads. */
  ownDownloads: string;
  pair: () => Promise<void>;
  /** A native menu is out of Playwright's reach, so this raises the event that it would. */
  chooseFromMenu: (click: { menuItemId: string; linkUrl?: string }) => Promise<void>;
}

export const test = base.extend<{ chromium: Chromium }>({
  chromium: async ({ ui, folders, startNginx }, use) => {
    for (const [name, content] of Object.entries({ ...FILES, 'members.html': MEMBERS_PAGE })) {
      await writeFile(join(folders.served, name), content);
    }
    const site = (await startNginx({ server: siteDirectives(folders.served) })).url;
    const port = await freePort();
    await ui.call('settings.update', { browser: { enabled: true, port } });
    await expect.poll(() => ui.call('browser.status', {})).toMatchObject({ handOff: { port } });

    const ownDownloads = join(folders.home, '../browser-downloads');
    await mkdir(ownDownloads);
    const context = await launchChromium(join(folders.home, '../browser-profile'));
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
    const [page, popup] = [await context.newPage(), await context.newPage()];
    // Playwright would give each download a random name.
    const session = await context.newCDPSession(page);
    await session.send('Browser.setDownloadBehavior', {
      behavior: 'allow',
      downloadPath: ownDownloads,
    });
    await page.goto(`${site}/login`);
    await popup.goto(new URL('pages/popup.html', worker.url()).href);
    await expect(popup.getByRole('status')).toHaveText('Not paired');
    await popup.getByLabel("Sluice's port").fill(String(port));
    await popup.keyboard.press('Tab');
    await expect.poll(() => popup.evaluate('chrome.storage.local.get()')).toEqual({ port });

    await use({
      ...{ context, page, popup, site, port, ownDownloads },
      async pair() {
        await button(popup, 'Pair with Sluice').click();
        await button(ui.window.getByRole('dialog'), 'Pair').click();
        await expect(popup.getByRole('status')).toHaveText('Connected');
      },
      async chooseFromMenu(click) {
        const event = JSON.stringify({ ...click, pageUrl: page.url() });
        await worker.evaluate(`chrome.tabs.query({ title: 'Members' })
          .then(([tab]) => chrome.contextMenus.onClicked.dispatch(${event}, tab))`);
      },
    });
    await context.close();
  },
});

export { button, expect };
