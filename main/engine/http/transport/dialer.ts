import { connect, type OnReadOpts, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { connectToHost } from '../../../base/net/connect.ts';
import { addressOf } from '../../../base/net/url.ts';
import type { TlsDialer } from '../tls/tls-dialer.ts';
import { isForwarded, type Route } from './route.ts';

/** Opens the sockets of every transport. */
export class Dialer {
  #tls: Promise<TlsDialer> | undefined;

  /** A socket through a proxy has no use for `onread`, and emits `data`. */
  async dial(route: Route, signal: AbortSignal, onread?: OnReadOpts): Promise<Socket> {
    const { url, proxy, trust } = route;
    if (url.protocol === 'https:') return this.dialTls(route, ['http/1.1'], signal, onread);
    const { host, port } = addressOf(url);
    if (!proxy) {
      const open = (address: string): Socket =>
        connect({ host: address, port, noDelay: true, onread });
      return connectToHost(host, open, signal);
    }
    const { connectToProxy, openTunnel } = await import('../proxy/tunnel.ts');
    return isForwarded(route)
      ? connectToProxy(proxy, trust, signal)
      : openTunnel(proxy, { host, port }, trust, signal);
  }

  async dialTls(
    route: Route,
    protocols: string[],
    signal: AbortSignal,
    onread?: OnReadOpts,
  ): Promise<TLSSocket> {
    this.#tls ??= import('../tls/tls-dialer.ts').then(({ TlsDialer }) => new TlsDialer());
    return (await this.#tls).dial(route, { ALPNProtocols: protocols, onread }, signal);
  }
}
