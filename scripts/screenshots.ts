// Usage: npm run build && node scripts/bootstrap.js scripts/screenshots.ts [FOLDER [STOP...]]
// Takes the pictures in docs/images of the real app, while it downloads from a real nginx.
// With a folder, it fills that with every screen in each size and theme instead.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { showSyncPreview } from '../test/e2e/sync-tour.ts';
import { setSize, setTheme, tour } from '../test/e2e/window-tour.ts';
import { launchApp, type RunningApp } from '../test/support/app.ts';
import { startNginx } from '../test/support/nginx.ts';
import { requireSystemPackages } from './setup/system-packages.ts';

interface Shot {
  file: string;
  theme: 'light' | 'dark';
  size: [width: number, height: number, zoom?: number];
}

const USUAL_SIZE: Shot['size'] = [1200, 720];
const FOR_DOCS: Record<string, Shot[]> = {
  list: [{ file: 'window-light', theme: 'light', size: USUAL_SIZE }],
  details: [{ file: 'window-dark', theme: 'dark', size: USUAL_SIZE }],
  add: [{ file: 'add-download', theme: 'light', size: [900, 600] }],
  'sync-preview': [{ file: 'sync-preview', theme: 'light', size: USUAL_SIZE }],
};

const [reviewFolder, ...onlyStops] = process.argv.slice(2);
const folder = reviewFolder ?? join(import.meta.dirname, '../docs/images');

function shotsAt(stop: string): Shot[] {
  if (!reviewFolder) return FOR_DOCS[stop] ?? [];
  if (onlyStops.length > 0 && !onlyStops.includes(stop)) return [];
  return (['light', 'dark'] as const).flatMap((theme): Shot[] => [
    { file: `${stop}-${theme}-large`, theme, size: [1440, 900] },
    { file: `${stop}-${theme}-small`, theme, size: [800, 560] },
    { file: `${stop}-${theme}-zoomed`, theme, size: [800, 560, 2] },
  ]);
}

async function take(running: RunningApp, { file, theme, size }: Shot): Promise<void> {
  await setTheme(running, theme);
  await setSize(running, ...size);
  await running.window.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  });
  // Playwright's own screenshot does not allow for zoom.
  const png = await running.app.evaluate(async ({ BrowserWindow }) =>
    (await BrowserWindow.getAllWindows()[0]?.capturePage())?.toPNG().toString('base64'),
  );
  await writeFile(join(folder, `${file}.png`), png ?? '', 'base64');
}

await requireSystemPackages('testServers');
const root = await mkdtemp(join(tmpdir(), 'sluice-'));
const served = join(root, 'served');
await mkdir(served);
await mkdir(folder, { recursive: true });
const nginx = await startNginx({ root: served });
try {
  const running = await launchApp({ home: join(root, 'home') });
  try {
    await running.window.emulateMedia({ reducedMotion: 'reduce' });
    const visit = async (stop: string) => {
      for (const shot of shotsAt(stop)) await take(running, shot);
      await setSize(running, ...USUAL_SIZE);
    };
    await tour({
      running,
      served,
      url: nginx.url,
      downloads: join(root, 'Downloads'),
      isBrief: !reviewFolder,
      visit,
    });
    await showSyncPreview(running, root);
    await visit('sync-preview');
  } finally {
    await running.kill();
  }
} finally {
  await nginx.stop();
  await rm(root, { recursive: true, force: true, maxRetries: 10 });
}
