import { connect, isIP, type OnReadOpts, type Socket } from 'node:net';
import type { ConnectionOptions, SecureContext, TLSSocket } from 'node:tls';
import type { Proxy } from '../../../../shared/proxy-address.ts';
import { addressOf } from '../../../base/net/url.ts';
import type { CertificateSource } from '../proxy/tunnel.ts';

const MAX_TLS_SESSIONS = 100;

/** A way to a server. */
export interface Route {
  url: URL;
  proxy: Proxy | undefined;
  trust: CertificateSource;
  /** Equal for requests that may use each other's connections. */
  key: string;
}

/** Whether a proxy takes the request itself, rather than opening a tunnel for it. */
export function isForwarded(route: Route): route is Route & { proxy: Proxy } {
  return route.url.protocol === 'http:' && route.proxy?.kind.startsWith('http') === true;
}

/** Opens sockets to servers. They may still be connecting; their errors arrive as events. */
export class Dialer {
  /** A resumed session is not verified again, so each belongs to the trust that it began under. */
  readonly #tlsSessions = new WeakMap<SecureContext, Map<string, Buffer>>();

  /** A socket through a proxy has no use for `onread`, and emits `data`. */
  async dial(route: Route, signal: AbortSignal, onread: OnReadOpts): Promise<Socket> {
    const { url, proxy, trust } = route;
    if (url.protocol === 'https:') return this.dialTls(route, ['http/1.1'], signal, onread);
    if (!proxy) return connect({ ...addressOf(url), noDelay: true, onread });
    const { connectToProxy, openTunnel } = await import('../proxy/tunnel.ts');
    return isForwarded(route)
      ? connectToProxy(proxy, trust, signal)
      : openTunnel(proxy, url, trust, signal);
  }

  async dialTls(
    { url, proxy, trust }: Route,
    protocols: string[],
    signal: AbortSignal,
    onread?: OnReadOpts,
  ): Promise<TLSSocket> {
    const { host, port } = addressOf(url);
    const [tls, secureContext] = await Promise.all([import('node:tls'), trust.context()]);
    const sessions = this.#tlsSessions.get(secureContext) ?? new Map<string, Buffer>();
    this.#tlsSessions.set(secureContext, sessions);
    const options: ConnectionOptions & { onread?: OnReadOpts } = {
      host,
      port,
      servername: isIP(host) ? undefined : host,
      secureContext,
      session: sessions.get(url.host),
      rejectUnauthorized: true,
      ALPNProtocols: protocols,
      ...(proxy
        ? {
            socket: await (
              await import('../proxy/tunnel.ts')
            ).openTunnel(proxy, url, trust, signal),
          }
        : { onread }),
    };
    const socket = tls.connect(options).setNoDelay();
    // Node reports a session only once the certificate has been verified.
    socket.on('session', (session: Buffer) => {
      if (sessions.size >= MAX_TLS_SESSIONS) sessions.clear();
      sessions.set(url.host, session);
    });
    return socket.on('error', () => sessions.delete(url.host));
  }
}
