import { app, session, type ProxyConfig } from 'electron';
import { DIRECT, parseProxy } from '../../../shared/proxy-address.ts';
import type { Settings } from '../../../shared/settings.ts';
import { bypassesProxy } from '../../base/net/no-proxy.ts';
import { isSecureAddress, type Feed } from './build-info.ts';
import { findUpdate, type FeedClient } from './feed.ts';
import type { PackageKind } from './package-kind.ts';
import type { UpdateSource } from './updater.ts';

// The session that electron-updater downloads through.
const PARTITION = 'electron-updater';

export interface Installation {
  feed: Feed;
  kind: PackageKind;
  testBuild: boolean;
}

export function updateSource(
  { feed, kind, testBuild }: Installation,
  settings: () => Settings,
): UpdateSource {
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
    async find(channel, signal) {
      await network.setProxy(proxyFor(feed, settings()));
      return findUpdate(client, channel, signal);
    },
    async download(manifest, onProgress, signal) {
      // electron-updater is large, and most starts find nothing to download.
      const { downloadPackage } = await import('./download-package.ts');
      return downloadPackage({ feed, kind, manifest, onProgress, signal });
    },
  };
}

function proxyFor(feed: Feed, { proxy, noProxy }: Settings): ProxyConfig {
  if (proxy === DIRECT || bypassesProxy(new URL(feed.url), noProxy)) return { mode: 'direct' };
  if (proxy === '') return { mode: 'system' };
  // Chromium would leave loopback out, and downloads do not.
  return { proxyRules: parseProxy(proxy).origin, proxyBypassRules: '<-loopback>' };
}
