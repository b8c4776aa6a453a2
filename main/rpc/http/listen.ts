import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { errnoOf } from '../../base/fs/errors.ts';

export const LOOPBACK = '127.0.0.1';
const MAX_CONNECTIONS = 512;
/** How long an answer that is under way may hold up a close. */
const CLOSE_GRACE_MS = 1000;

const REASONS = new Map(
  Object.entries({
    EADDRINUSE: 'rpc.portInUse',
    EACCES: 'rpc.portForbidden',
    EADDRNOTAVAIL: 'rpc.noSuchAddress',
  } as const),
);

export interface Listening {
  port: number;
  close(): Promise<void>;
}

export async function listen(server: Server, host: string, port: number): Promise<Listening> {
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const key = REASONS.get(errnoOf(cause) ?? '');
    const message = key
      ? msg(key, { port, host })
      : msg('rpc.cannotListen', { port, host, detail: messageOf(cause) });
    throw new SluiceError('network', message, { cause });
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(deadline);
    },
  };
}
