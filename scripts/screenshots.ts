// Usage: npm run build && node scripts/bootstrap.js scripts/screenshots.ts
// Takes the README's pictures of the real app while it downloads from a real nginx.
import { mkdir, mkdtemp, rm, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { launchApp, type RunningApp } from '../test/support/app.ts';
import { startNginx } from '../test/support/nginx.ts';

const MIB = 1024 ** 2;
const IMAGES = join(import.meta.dirname, '../docs/images');

/** Sizes in MiB. */
const FILES = {
  'annual-report.pdf': 4.2,
  'brand-assets.zip': 18.6,
  'field-recordings.flac': 96,
  'debian-12.8.0-amd64-netinst.iso': 631,
  'conference-keynote.mp4': 142,
  'survey-north.tif': 212,
  'survey-south.tif': 188,
  'survey-east.tif': 204,
};

async function fillQueue({ call, window }: RunningApp, url: string, dir: string): Promise<void> {
  const items = (...names: (keyof typeof FILES | 'release-notes.txt')[]) =>
    names.map((name) => ({ url: `${url}/${name}` }));
  const progressOf = async (name: string) => {
    const bar = window.getByRole('row').filter({ hasText: name }).getByRole('progressbar');
    return Number(await bar.getAttribute('aria-valuenow'));
  };
  const reaches = (name: string, percent: number) =>
    expect
      .poll(() => progressOf(name), { timeout: 60_000, intervals: [50] })
      .toBeGreaterThan(percent);

  await call('settings.update', { downloadDir: dir, maxTasks: 3, speedLimit: 30 * MIB });
  await call('downloads.add', { items: items('annual-report.pdf', 'brand-assets.zip') });
  await call('downloads.add', { items: items('release-notes.txt') });
  const { ids } = await call('downloads.add', { items: items('field-recordings.flac') });
  await reaches('field-recordings', 35);
  await call('tasks.control', { action: 'pause', selection: { ids } });
  await call('downloads.add', {
    items: items('debian-12.8.0-amd64-netinst.iso', 'conference-keynote.mp4'),
    priority: 'high',
  });
  const group = await call('downloads.add', {
    items: items('survey-north.tif', 'survey-south.tif', 'survey-east.tif'),
    group: { name: 'Aerial survey' },
  });
  await call('tasks.move', { selection: { ids: [...ids, ...group.ids] }, to: 'top' });
  await reaches('conference-keynote', 55);
  await window.getByRole('link', { name: 'Aerial survey' }).waitFor();
}

const root = await mkdtemp(join(tmpdir(), 'sluice-'));
const served = join(root, 'served');
await mkdir(served);
for (const [name, size] of Object.entries(FILES)) {
  await writeFile(join(served, name), '');
  await truncate(join(served, name), Math.round(size * MIB));
}
const nginx = await startNginx({ root: served });
try {
  const running = await launchApp({ home: join(root, 'home') });
  try {
    await fillQueue(running, nginx.url, join(root, 'Downloads'));
    for (const theme of ['light', 'dark'] as const) {
      await running.call('settings.update', { theme });
      await running.window.waitForFunction(
        (scheme) => matchMedia(`(prefers-color-scheme: ${scheme})`).matches,
        theme,
      );
      await running.window.screenshot({ path: join(IMAGES, `window-${theme}.png`) });
    }
  } finally {
    await running.kill();
  }
} finally {
  await nginx.stop();
  await rm(root, { recursive: true, force: true, maxRetries: 10 });
}
