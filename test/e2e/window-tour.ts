// Leads the real window through every screen and dialog, for pictures and for accessibility checks.
import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import type { RunningApp } from '../support/app.ts';

const MIB = 1024 ** 2;

/** Sizes in MiB. */
const FILES = {
  'annual-report.pdf': 4.2,
  'brand-assets.zip': 18.6,
  'field-recordings.flac': 96,
  'elevation-model.zip': 874,
  'debian-12.8.0-amd64-netinst.iso': 631,
  'conference-keynote.mp4': 342,
  'survey-north.tif': 212,
  'survey-south.tif': 188,
  'survey-east.tif': 204,
};

export interface TourStage {
  running: RunningApp;
  /** The folder that `url` serves. */
  served: string;
  url: string;
  downloads: string;
  /** The visits take no time, so the downloads can stay fast and still be under way. */
  isBrief?: boolean;
  /** Called at each stop, while it is on screen. */
  visit: (stop: string) => Promise<void>;
}

const button = (window: Pick<Page, 'getByRole'>, name: string) =>
  window.getByRole('button', { name, exact: true });
const row = (window: Page, name: string) => window.getByRole('row').filter({ hasText: name });

export async function tour(stage: TourStage): Promise<void> {
  const { running, url, visit } = stage;
  const { window, call } = running;
  const leaveDialog = async () => {
    await window.keyboard.press('Escape');
    await expect(window.locator('.dialog, .popover')).toHaveCount(0);
  };
  const visitDialog = async (stop: string, name?: string | RegExp) => {
    await window.getByRole('dialog', { name }).waitFor();
    await visit(stop);
    await leaveDialog();
  };
  for (const [name, size] of Object.entries(FILES)) {
    await writeFile(join(stage.served, name), '');
    await truncate(join(stage.served, name), Math.round(size * MIB));
  }
  await call('settings.update', { downloadDir: stage.downloads, maxTasks: 3 });
  await window.getByText('Nothing here yet').waitFor();
  await visit('empty');

  await fillQueue(stage);
  await visit('list');
  await row(window, 'debian').dblclick();
  await window.getByRole('img', { name: /^Map of the file/ }).waitFor();
  await visit('details');
  await row(window, 'debian').click({ button: 'right' });
  await window.getByRole('menu').waitFor();
  await visit('menu');
  await leaveDialog();
  await button(window, 'Close details').click();
  await button(window, 'Table view').click();
  await window.getByRole('columnheader', { name: 'Name' }).waitFor();
  await visit('table');
  await button(window, 'Table view').click();

  await button(window, 'Add download').click();
  await window.getByRole('textbox', { name: 'Links' }).fill(`${url}/elevation-model.zip`);
  await window.getByText('Can be resumed').waitFor();
  await visit('add');
  await button(window, 'Advanced options').click();
  await visit('add-advanced');
  await leaveDialog();
  await button(window, 'Add download').click();
  const links = [...Object.keys(FILES), 'missing.txt'].slice(-8).map((name) => `${url}/${name}`);
  await window.getByRole('textbox', { name: 'Links' }).fill(links.join('\n'));
  await window.getByRole('option', { name: /874 MiB/ }).waitFor();
  await visitDialog('add-many');
  await button(window, 'Add download').click();
  await button(window, 'Login, headers and proxy').click();
  await visit('add-login');
  await button(window, 'Other sources').click();
  await window.getByRole('menuitem', { name: 'Grab links' }).click();
  await visitDialog('grab', /^Grab/);
  await button(window, 'Add copy').click();
  await visitDialog('add-copy', 'Add copy');
  await button(window, 'List actions').click();
  await window.getByRole('menuitem', { name: 'Export links' }).click();
  await visitDialog('export', /^Export/);

  await window.getByRole('link', { name: 'Failed' }).click();
  await button(window, 'Refresh link…').click();
  await visitDialog('refresh-link', 'Refresh link');
  await button(row(window, 'release-notes'), 'Remove').click();
  await button(window, 'Undo').hover();
  await visit('removed');
  await button(window, 'Undo').click();

  for (const link of await window.locator('.sidebar-link:not([data-screen=tasks])').all()) {
    await link.click();
    const screen = await link.getAttribute('data-screen');
    await window.locator(`main[data-screen=${screen}] h1`).waitFor();
    await visit(String(screen));
    const addButton = window.locator('main .button-primary').first();
    if (await addButton.isVisible()) {
      await addButton.click();
      await visitDialog(`${screen}-add`);
    }
    for (const tab of (await window.getByRole('tab').all()).slice(1)) {
      await tab.click();
      await visit(`${screen}-${await tab.getAttribute('data-key')}`);
    }
  }
}

async function fillQueue({ running: { call, window }, url, isBrief }: TourStage): Promise<void> {
  const items = (...names: (keyof typeof FILES | 'release-notes.txt')[]) =>
    names.map((name) => ({ url: `${url}/${name}` }));
  const reaches = (id: number | undefined, mib: number) =>
    expect
      .poll(async () => (await call('tasks.details', { id: id ?? 0 })).task.bytes, {
        timeout: 60_000,
        intervals: [50],
      })
      .toBeGreaterThan(mib * MIB);

  await call('downloads.add', { items: items('annual-report.pdf', 'brand-assets.zip') });
  await call('downloads.add', { items: items('release-notes.txt') });
  await window.getByRole('link', { name: 'Done 2' }).waitFor();
  await call('settings.update', { speedLimit: 40 * MIB });
  const large = await call('downloads.add', {
    items: items('debian-12.8.0-amd64-netinst.iso', 'conference-keynote.mp4'),
  });
  const paused = await call('downloads.add', { items: items('field-recordings.flac') });
  await reaches(paused.ids[0], 35);
  await call('tasks.control', { action: 'pause', selection: { ids: paused.ids } });
  await call('downloads.add', {
    items: items('survey-north.tif', 'survey-south.tif', 'survey-east.tif'),
    group: { name: 'Aerial survey' },
  });
  await reaches(large.ids[0], 90);
  // Slow enough that they are still under way at the end of the tour.
  if (!isBrief) await call('settings.update', { speedLimit: 3 * MIB });
}

export async function setTheme({ call, window }: RunningApp, theme: 'light' | 'dark') {
  await call('settings.update', { theme });
  await window.waitForFunction(
    (scheme) => matchMedia(`(prefers-color-scheme: ${scheme})`).matches,
    theme,
  );
}

export async function setSize(
  { app, window }: RunningApp,
  width: number,
  height: number,
  zoom = 1,
) {
  await app.evaluate(
    ({ BrowserWindow }, size) => {
      const [shown] = BrowserWindow.getAllWindows();
      shown?.setContentSize(size.width, size.height);
      shown?.webContents.setZoomFactor(size.zoom);
    },
    { width, height, zoom },
  );
  await window.waitForFunction((expected) => Math.abs(innerWidth - expected) < 2, width / zoom);
}
