import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { CHECKOUT } from '../../scripts/checkout.ts';
import { test as base, expect, type RunningApp } from '../support/app.ts';
import type { Nginx } from '../support/nginx.ts';
import { UpdateFeed } from '../support/update-feed.ts';

export const OLD_APP_IMAGE = '#!/bin/sh\necho 1.0.0 > "$0.started"\n';
// Chromium is told that this name is loopback, and the app is not.
const OUTSIDE_NAME = 'elsewhere.test';

interface Updates {
  feed: UpdateFeed;
  /** Serves the feed. While a file `NAME.slow` or `NAME.moved` exists, NAME is slow or redirected. */
  nginx: Nginx;
  /** What an update replaces. It is a script that notes that it was started. */
  appImage: string;
  cache: string;
  /** Starts this checkout's build as version 1.0.0, laid out as a running AppImage is. */
  launch: (env?: Record<string, string>) => Promise<RunningApp>;
}

export const test = base.extend<{ updates: Updates }>({
  updates: async ({ folders, launchApp, startNginx }, use) => {
    const root = dirname(folders.home);
    const feed = new UpdateFeed(folders.served);
    const nginx = await startNginx({
      server: `if (-f $request_filename.slow) { set $limit_rate 64k; }
        if (-f $request_filename.moved) { return 302 http://${OUTSIDE_NAME}:$server_port/moved; }`,
    });
    const appImage = join(root, 'Sluice.AppImage');
    await writeFile(appImage, OLD_APP_IMAGE, { mode: 0o755 });

    const appDir = join(root, 'mount/app');
    await mkdir(appDir, { recursive: true });
    for (const name of ['dist', 'icons']) await symlink(join(CHECKOUT, name), join(appDir, name));
    const sluice = { testBuild: false, feed: { url: `${nginx.url}/`, publicKey: feed.publicKey } };
    await writeFile(
      join(appDir, 'package.json'),
      JSON.stringify({ ...manifest, version: '1.0.0', sluice }),
    );
    await writeFile(join(appDir, 'dev-app-update.yml'), 'updaterCacheDirName: sluice-updater');

    const ownEnv = { APPIMAGE: appImage, APPDIR: dirname(appDir), XDG_CACHE_HOME: root };
    const args = [`--host-resolver-rules=MAP ${OUTSIDE_NAME} 127.0.0.1`];
    await use({
      feed,
      nginx,
      appImage,
      cache: join(root, 'sluice-updater/pending'),
      launch: (env) => launchApp({ appDir, args, env: { ...ownEnv, ...env } }),
    });
  },
});

export function expectUpdate({ call }: Pick<RunningApp, 'call'>, state: Record<string, unknown>) {
  return expect.poll(async () => (await call('updates.status', {})).state).toMatchObject(state);
}

export function expectFailure(app: Pick<RunningApp, 'call'>, message: string) {
  return expectUpdate(app, { type: 'failed', message: expect.stringContaining(message) });
}

export async function openUpdates({ window }: Pick<RunningApp, 'window'>): Promise<void> {
  await window.getByRole('link', { name: 'Settings' }).click();
  await window.getByRole('tab', { name: 'Updates' }).click();
}

export { expect };
