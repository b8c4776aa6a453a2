import { connect, isIP, type OnReadOpts, type Socket } from 'node:net';
import type { ConnectionOptions, SecureContext } from 'node:tls';

const MAX_TLS_SESSIONS = 100;

/** Opens sockets to servers. */
export class Dialer {
  readonly #tlsSessions = new Map<string, Buffer>();
  #secureContext: SecureContext | undefined;

  /** The socket may still be connecting; its errors arrive as events. */
  async dial(url: URL, onread: OnReadOpts): Promise<Socket> {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    if (url.protocol === 'http:')
      return connect({ host, port: Number(url.port || 80), noDelay: true, onread });

    const tls = await import('node:tls');
    const options: ConnectionOptions & { onread: OnReadOpts } = {
      host,
      port: Number(url.port || 443),
      servername: isIP(host) ? undefined : host,
      secureContext: (this.#secureContext ??= tls.createSecureContext()),
      session: this.#tlsSessions.get(url.host),
      rejectUnauthorized: true,
      ALPNProtocols: ['http/1.1'],
      onread,
    };
    const socket = tls.connect(options).setNoDelay();
    // Node reports a session only once the certificate has been verified.
    socket.on('session', (session: Buffer) => {
      if (this.#tlsSessions.size >= MAX_TLS_SESSIONS) this.#tlsSessions.clear();
      this.#tlsSessions.set(url.host, session);
    });
    return socket.on('error', () => this.#tlsSessions.delete(url.host));
  }
}
