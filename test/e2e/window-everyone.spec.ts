import { once } from 'node:events';
import { truncate, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { driveApp } from '../bench/window/driven-app.ts';
import { countPageChanges, setHidden, untilShown } from '../bench/window/measures.ts';
import { expect, row, test } from './window-fixture.ts';
import { setSize, setTheme, tour } from './window-tour.ts';

async function seriousViolations(window: Page): Promise<string[]> {
  await window.evaluate(`globalThis.axe || (() => { ${axe.source} })(); undefined`);
  const { violations, passes } = await window.evaluate<axe.AxeResults>('axe.run()');
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

/** Controls that stick out of the window sideways, where nothing scrolls to them. */
function controlsCutOff(window: Page): Promise<string[]> {
  return window.evaluate(() =>
    [...document.querySelectorAll('button, input, textarea, [role=link]')]
      .filter(
        (control) =>
          control.checkVisibility() && control.getBoundingClientRect().right > innerWidth + 1,
      )
      .filter((control) => {
        for (let box = control.parentElement; box; box = box.parentElement) {
          const scrolls = getComputedStyle(box).overflowX === 'auto';
          if (scrolls && box.scrollWidth > box.clientWidth) return false;
        }
        return true;
      })
      .map((control) => control.outerHTML),
  );
}

test('every screen passes axe in both themes, and fits at 200% zoom', async ({ ui, folders }) => {
  test.slow();
  const findings: string[] = [];
  await ui.window.emulateMedia({ reducedMotion: 'reduce' });
  await tour({
    running: ui,
    url: ui.url,
    ...folders,
    async visit(stop) {
      const note = (found: string[]) => findings.push(...found.map((text) => `${stop}: ${text}`));
      for (const theme of ['light', 'dark'] as const) {
        await setTheme(ui, theme);
        note(await seriousViolations(ui.window));
      }
      await setSize(ui, 800, 560, 2);
      note(await controlsCutOff(ui.window));
      await setSize(ui, 1120, 720);
    },
  });
  expect(findings).toEqual([]);
});

test('nothing moves when the system asks for less motion', async ({ ui }) => {
  const { window } = ui;
  // A server that never answers leaves the size unknown, which the bar shows by moving.
  const silent = createServer().unref();
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(silent.address() as AddressInfo).port}/a.bin`;
  await ui.call('downloads.add', { items: [{ url }] });
  await expect(row(window, 'a.bin').getByRole('progressbar')).toBeVisible();
  const animations = () => window.evaluate(() => document.getAnimations().length);
  await window.emulateMedia({ reducedMotion: 'no-preference' });
  await expect.poll(animations).toBeGreaterThan(0);
  await window.emulateMedia({ reducedMotion: 'reduce' });
  await expect.poll(animations).toBe(0);
});

test('sizes and dates follow the locale', async ({ folders, launchApp, startNginx }) => {
  const { url } = await startNginx();
  await writeFile(join(folders.served, 'a.bin'), Buffer.alloc(1536));
  const { window, call } = await launchApp({
    env: { LANGUAGE: 'de', LANG: 'de_DE.UTF-8', LC_ALL: 'de_DE.UTF-8' },
  });
  await call('downloads.add', { items: [{ url: `${url}/a.bin` }], dir: folders.downloads });
  await expect(row(window, 'a.bin')).toContainText(/1,5 KiB\d\d:\d\d$/);
});

test('a hidden window renders nothing, and catches up when it is shown', async ({
  folders,
  startNginx,
}) => {
  const { url } = await startNginx({ server: 'limit_rate 64k;' });
  await writeFile(join(folders.served, 'a.bin'), '');
  await truncate(join(folders.served, 'a.bin'), 100 * 1024 ** 2);
  const app = await driveApp(dirname(folders.home));
  try {
    await untilShown(app, '.sidebar');
    const items = [{ url: `${url}/a.bin` }];
    await app.call('downloads.add', { items, dir: folders.downloads });
    expect(await countPageChanges(app, 8)).toBeGreaterThan(0);
    await setHidden(app, true);
    expect(await countPageChanges(app, 8)).toBe(0);
    await app.call('tasks.control', { action: 'pause', selection: {} });
    await setHidden(app, false);
    await expect
      .poll(() => app.inPage(() => document.querySelector('[role=row]')?.textContent))
      .toContain('Paused');
  } finally {
    await app.quit();
  }
});
