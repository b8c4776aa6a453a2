import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { ServerAddress } from '../../../../shared/server-address.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Services } from '../../core/services.ts';
import { UnknownHostKey } from './host-keys.ts';
import { fingerprintOf, rememberKey } from './known-hosts.ts';
import { connectionClosed, SshConnection } from './ssh-connection.ts';

/**
 * Accepts the first unknown key on the way to a server, if it has this fingerprint. The server
 * gets no login. A changed key is never accepted: its old line has to be removed by hand.
 */
export async function trustHostKey(
  address: ServerAddress,
  fingerprint: string,
  services: Services,
  call: CallOptions,
): Promise<void> {
  const { host } = address;
  const connection = new SshConnection(
    { address, login: { method: 'password' }, secret: undefined },
    services,
  );
  const hangUp = (): void => connection.close(connectionClosed(host));
  const verified = new Promise<Buffer>((resolve, reject) => {
    connection.open((key) => (resolve(key), hangUp())).catch(reject);
  });
  const found = await awaitPeer(
    verified,
    { host, traffic: () => connection.traffic(), hangUp },
    call,
  )
    .catch((error: unknown) => {
      if (error instanceof UnknownHostKey) return error.offered;
      throw error;
    })
    .finally(hangUp);
  const actual = fingerprintOf(Buffer.isBuffer(found) ? found : found.key);
  if (actual !== fingerprint)
    throw new SluiceError(
      'host-key-changed',
      msg('ssh.otherKey', { host, actual, expected: fingerprint }),
    );
  if (!Buffer.isBuffer(found)) await rememberKey(found.label, found.key, services.home);
}
