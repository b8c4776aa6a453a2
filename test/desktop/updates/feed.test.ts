import { sign } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findUpdate, type FeedClient } from '../../../main/desktop/updates/feed.ts';
import type { UpdateChannel } from '../../../shared/settings/updates.ts';
import { startNginx } from '../../support/nginx.ts';
import { PLATFORM, UpdateFeed } from '../../support/update-feed.ts';

async function servedFeed(server?: string) {
  const feed = new UpdateFeed(await mkdtemp(join(tmpdir(), 'sluice-feed-')));
  onTestFinished(() => rm(feed.folder, { recursive: true }));
  const nginx = await startNginx({ root: feed.folder, server });
  onTestFinished(() => nginx.stop());
  const client: FeedClient = {
    feed: { url: `${nginx.url}/`, publicKey: feed.publicKey },
    running: { version: '1.2.0', platform: PLATFORM, testBuild: false },
    fetch,
  };
  const offered = async (channel: UpdateChannel = 'stable') =>
    (await findUpdate(client, channel, new AbortController().signal))?.version;
  const stable = join(feed.folder, `stable-${PLATFORM}.json`);
  return { feed, nginx, client, offered, stable };
}

type Signed = { manifest: string; signature?: string };

async function edit(path: string, change: (signed: Signed) => Signed): Promise<void> {
  const signed = JSON.parse(await readFile(path, 'utf8')) as Signed;
  await writeFile(path, JSON.stringify(change(signed)));
}

test.for([
  { running: '1.2.0', released: '1.10.0', expected: '1.10.0' },
  { running: '1.2.0', released: '1.2.0', expected: undefined },
  { running: '1.10.0', released: '1.9.9', expected: undefined },
  { running: '1.3.0-beta.2', released: '1.2.9', expected: undefined },
  { running: '1.3.0-beta.2', released: '1.3.0', expected: '1.3.0' },
  { running: '1.3.0-beta.2', released: '1.3.0-beta.10', expected: '1.3.0-beta.10' },
  { running: '1.3.0', released: '1.3.0-beta.10', expected: undefined },
])('offers $running only what is newer: $released', async ({ running, released, expected }) => {
  const { feed, client, offered } = await servedFeed();
  client.running.version = running;
  await feed.release(released);
  expect(await offered('beta')).toBe(expected);
});

test('offers stable no beta, and beta the newest of both', async () => {
  const { feed, offered } = await servedFeed();
  await feed.release('1.3.0-beta.1');
  await feed.release('1.2.1');
  expect([await offered('stable'), await offered('beta')]).toEqual(['1.2.1', '1.3.0-beta.1']);
  await feed.release('1.3.0');
  expect([await offered('stable'), await offered('beta')]).toEqual(['1.3.0', '1.3.0']);
});

test("refuses a beta's manifest under the stable name", async () => {
  const { feed, offered, stable } = await servedFeed();
  await rename((await feed.release('1.3.0-beta.1')).manifest, stable);
  await expect(offered()).rejects.toThrow('is for another channel');
});

test('refuses a beta that was signed as stable', async () => {
  const { feed, offered, stable } = await servedFeed();
  await feed.release('1.3.0');
  await edit(stable, (signed) => {
    const manifest = signed.manifest.replace('"version":"1.3.0"', '"version":"1.3.0-beta.1"');
    const bytes = Buffer.from(`sluice-update-manifest-v1\n${manifest}`);
    return { manifest, signature: sign(null, bytes, feed.privateKey).toString('base64') };
  });
  await expect(offered()).rejects.toThrow('did not return a valid manifest');
});

test.for([
  { name: 'sluice-1.3.0-win-x64.exe', fault: 'is for another system' },
  { name: `sluice-1.3.0-test-build-${PLATFORM}.deb`, fault: 'offers a test build' },
])('refuses a manifest that $fault', async ({ name, fault }) => {
  const { feed, offered, stable } = await servedFeed();
  await writeFile(join(feed.folder, name), 'package');
  const [manifest = ''] = await feed.sign('1.3.0');
  await rename(manifest, stable);
  await expect(offered()).rejects.toThrow(fault);
});

test.for(['version', 'channel', 'platform', 'notes', 'name', 'sha512'])(
  'refuses a manifest whose %s was changed',
  async (field) => {
    const { feed, offered, stable } = await servedFeed();
    await feed.release('1.3.0');
    await edit(stable, (signed) => ({
      ...signed,
      manifest: signed.manifest.replace(`"${field}":"`, '$&9'),
    }));
    await expect(offered()).rejects.toThrow('has a wrong signature');
  },
);

test("refuses another key's signature, a cut one and none", async () => {
  const { feed, offered, stable } = await servedFeed();
  await new UpdateFeed(feed.folder).release('1.3.0');
  await expect(offered()).rejects.toThrow('has a wrong signature');
  await feed.release('1.3.0');
  await edit(stable, (signed) => ({ ...signed, signature: signed.signature?.slice(8) }));
  await expect(offered()).rejects.toThrow('has a wrong signature');
  await edit(stable, ({ manifest }) => ({ manifest }));
  await expect(offered()).rejects.toThrow('has no signature');
});

test.for([
  { body: '', fault: 'has no signature' },
  { body: '<html>Sign in to this network</html>', fault: 'has no signature' },
  { body: ' '.repeat(1 << 20), fault: 'is too large' },
])('refuses an answer that $fault', async ({ body, fault }) => {
  const { offered, stable } = await servedFeed();
  await writeFile(stable, body);
  await expect(offered()).rejects.toThrow(fault);
});

test('tells an empty feed, a failing one, a dead one and a silent one apart', async () => {
  await expect((await servedFeed()).offered()).rejects.toThrow('lists no release');

  const { nginx, client, offered } = await servedFeed('return 503;');
  await expect(offered()).rejects.toThrow('it answered 503');
  await nginx.stop();
  await expect(offered()).rejects.toMatchObject({
    message: expect.stringContaining('could not be reached'),
    retryable: true,
  });

  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  client.feed.url = `http://127.0.0.1:${(silent.address() as AddressInfo).port}/`;
  client.timeoutMs = 100;
  await expect(offered()).rejects.toThrow('it took too long');
});
