import { app, session } from 'electron';
import { isSecureAddress, type Feed } from './build-info.ts';
import { findUpdate, type FeedClient } from './feed.ts';
import type { PackageKind } from './package-kind.ts';
import type { UpdateSource } from './updater.ts';

// The session that electron-updater downloads through.
const PARTITION = 'electron-updater';

export function updateSource(feed: Feed, kind: PackageKind, testBuild: boolean): UpdateSource {
  const network = session.fromPartition(PARTITION, { cache: false });
  // This sees every step of a redirect too.
  network.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isSecureAddress(url) }),
  );
  const platform = `${process.platform}-${process.arch}`;
  const client: FeedClient = {
    feed,
    running: { version: app.getVersion(), platform, testBuild },
    fetch: (url, init) => network.fetch(url, init),
  };
  return {
    find: (channel, signal) => findUpdate(client, channel, signal),
    async download(manifest, onProgress, signal) {
      // electron-updater is large, and most starts find nothing to download.
      const { downloadPackage } = await import('./download-package.ts');
      return downloadPackage({ feed, kind, manifest, onProgress, signal });
    },
  };
}
