import ssh2 from 'ssh2';
import type { SluiceError } from '../../../../shared/errors.ts';
import { splitHost } from '../../../../shared/server-address.ts';
import { deferred } from '../../../base/async/abort.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import { algorithmsFor, objectionTo } from './host-keys.ts';
import { hostLabel, knownKeysOf } from './known-hosts.ts';

/** Looks at a server's key, and leaves before any login. */
export async function probeHostKey(
  host: string,
  home: string,
  call: CallOptions,
): Promise<{ key: Buffer; objection: SluiceError | undefined }> {
  const { hostname, port } = splitHost(host, 22);
  const known = await knownKeysOf(hostLabel(hostname, port), home);
  const shown = deferred<Buffer>();
  const client = new ssh2.Client().on('error', (error) =>
    shown.reject(toNetworkError(error, host)),
  );
  client.connect({
    host: hostname,
    port,
    username: 'sluice',
    readyTimeout: 0,
    algorithms: { serverHostKey: algorithmsFor(known) },
    hostVerifier: (key: Buffer) => (shown.resolve(key), false),
  });
  const hangUp = (): void => void client.destroy();
  const key = await awaitPeer(shown.promise, { host, traffic: () => 0, hangUp }, call).finally(
    hangUp,
  );
  return { key, objection: objectionTo(key, known, host) };
}
