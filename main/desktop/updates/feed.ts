import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { msg, type Message } from '../../../shared/messages/message.ts';
import type { UpdateChannel } from '../../../shared/settings/updates.ts';
import { withChildSignal } from '../../base/async/abort.ts';
import type { Feed } from './build-info.ts';
import { manifestName, refusal, verifyManifest, type Manifest } from './manifest.ts';
import { compareVersions } from './versions.ts';

const MAX_MANIFEST_BYTES = 256 << 10;
const TIMEOUT_MS = 30_000;
// Object stores answer 403 for a missing file.
const MISSING = [403, 404];

export interface FeedClient {
  feed: Feed;
  /** What is running now. */
  running: Pick<Manifest, 'version' | 'platform' | 'testBuild'>;
  fetch: (url: string, init: RequestInit) => Promise<Response>;
  timeoutMs?: number;
}

/** The newest signed release that the channel offers, if it is newer than the running one. */
export async function findUpdate(
  client: FeedClient,
  channel: UpdateChannel,
  signal: AbortSignal,
): Promise<Manifest | undefined> {
  // Those who test betas get stable releases too.
  const channels: UpdateChannel[] = channel === 'beta' ? ['stable', 'beta'] : ['stable'];
  const manifests = await Promise.all(channels.map((name) => readManifest(client, name, signal)));
  const [newest] = manifests
    .filter((manifest) => manifest !== undefined)
    .sort((a, b) => compareVersions(b.version, a.version));
  if (!newest) {
    throw new SluiceError('update-failed', msg('update.noRelease'));
  }
  return compareVersions(newest.version, client.running.version) > 0 ? newest : undefined;
}

async function readManifest(
  client: FeedClient,
  channel: UpdateChannel,
  signal: AbortSignal,
): Promise<Manifest | undefined> {
  const { feed, running } = client;
  const text = await fetchText(client, feed.url + manifestName(channel, running.platform), signal);
  if (text === undefined) return undefined;
  const manifest = verifyManifest(text, feed.publicKey);
  // A good signature does not show that the file is served under the name it was made for.
  if (manifest.channel !== channel) throw refusal('channel');
  if (manifest.platform !== running.platform) throw refusal('platform');
  if (manifest.testBuild && !running.testBuild) throw refusal('testBuild');
  return manifest;
}

async function fetchText(
  { fetch, timeoutMs = TIMEOUT_MS }: FeedClient,
  url: string,
  parent: AbortSignal,
): Promise<string | undefined> {
  const timeout = AbortSignal.timeout(timeoutMs);
  try {
    return await withChildSignal(AbortSignal.any([parent, timeout]), async (signal) => {
      const response = await fetch(url, { signal, cache: 'no-store', credentials: 'omit' });
      if (MISSING.includes(response.status)) return undefined;
      if (!response.ok) throw retryLater(msg('update.status', { status: response.status }));
      return readLimited(response);
    });
  } catch (cause) {
    if (cause instanceof SluiceError) throw cause;
    throw timeout.aborted ? retryLater(msg('update.timeout')) : unreachable(messageOf(cause));
  }
}

async function readLimited({ body }: Response): Promise<string> {
  const reader = body?.getReader();
  let bytes = Buffer.alloc(0);
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    bytes = Buffer.concat([bytes, read.value]);
    if (bytes.length > MAX_MANIFEST_BYTES) throw refusal('size');
  }
  return bytes.toString();
}

export function unreachable(reason: string): SluiceError {
  // The session blocks every request that is not HTTPS, and Chromium reports that by this name.
  if (reason.includes('ERR_BLOCKED_BY_CLIENT')) return refusal('insecure');
  const plain = reason.replace(/^net::ERR_(\w+)$/, (_, name: string) =>
    name.toLowerCase().replaceAll('_', ' '),
  );
  return retryLater(msg('update.unreachable', { reason: plain }));
}

function retryLater(message: Message): SluiceError {
  return new SluiceError('update-failed', message, { retryable: true });
}
