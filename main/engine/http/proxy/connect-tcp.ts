import { connect, isIPv6, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { connectToHost } from '../../../base/net/connect.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import type { Services } from '../../core/services.ts';
import { createTrustStore } from '../ca-certificates.ts';
import { createProxyResolver } from './resolve.ts';

/** The SOCKS library sets its socket flowing a turn later, which would drop what a server sends first. */
async function pausedAgain(socket: Socket): Promise<Socket> {
  const early: Buffer[] = [];
  const keep = (chunk: Buffer): void => void early.push(chunk);
  socket.on('data', keep);
  await nextTurn();
  socket.off('data', keep).pause();
  if (early.length > 0) socket.unshift(Buffer.concat(early));
  return socket;
}

/**
 * A connected socket for a protocol other than HTTP, through the proxy that HTTPS to this host and
 * port would take. If that proxy fails, so does this. The caller bounds the wait with `signal`.
 */
export async function connectTcp(
  services: Services,
  { host, port }: { host: string; port: number },
  signal: AbortSignal,
): Promise<Socket> {
  try {
    const url = new URL(`https://${isIPv6(host) ? `[${host}]` : host}:${port}`);
    const request = { url, access: {}, credentials: {}, signal };
    return await services.shared(createProxyResolver).through(request, async (proxy) => {
      if (!proxy) {
        const open = (address: string): Socket => connect({ host: address, port, noDelay: true });
        return connectToHost(host, open, signal);
      }
      const { openTunnel } = await import('./tunnel.ts');
      const store = services.shared(createTrustStore);
      const socket = await openTunnel(proxy, { host, port }, () => store.trustFor({}), signal);
      return proxy.kind.startsWith('socks') ? pausedAgain(socket) : socket;
    });
  } catch (error) {
    signal.throwIfAborted();
    throw toNetworkError(error, host);
  }
}
