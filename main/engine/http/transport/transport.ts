import { hasCode } from '../../../../shared/errors.ts';
import { ignore, unlessAborted } from '../../../base/async/abort.ts';
import { ConnectionPool } from './connection-pool.ts';
import { Dialer } from './dialer.ts';
import type { Route } from './route.ts';
import type { UploadTransport } from './upload-transport.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import type { Http2Connection } from './http2-connection.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import { StallWatch } from '../../../base/net/idle-timeout.ts';

/** From here on a file is better off with a connection of its own. */
const LARGE_BYTES = 1 << 20;
const MAX_SERVERS = 1000;
const MAX_SHARED_TRIES = 2;

interface Negotiation {
  result: Promise<Http2Connection | undefined>;
  waiting: number;
  abort: AbortController;
}

/** What has been learned about an HTTPS server. */
interface Server {
  /** Requests whose answers have yet to begin. */
  pending: number;
  sendsLargeFiles: boolean;
  lacksHttp2: boolean;
  shared?: Http2Connection | undefined;
  /** The handshake that will show whether it has HTTP/2. */
  negotiation?: Negotiation | undefined;
}

/**
 * Picks the HTTP version. Small files that are asked for at the same time share one HTTP/2
 * connection. All else goes over HTTP/1.1, where each request has a TCP window to itself.
 * Methods other than GET and HEAD go through `node:http`.
 */
export class Transport {
  readonly #dialer = new Dialer();
  readonly #pool = new ConnectionPool(this.#dialer);
  readonly #servers = new Map<string, Server>();
  readonly #sharedOrigins = new Map<Http2Connection, string>();
  #uploads: UploadTransport | undefined;

  send(exchange: Exchange, route: Route, mayShare: boolean): Promise<RawResponse> {
    const { method = 'GET' } = exchange;
    if (method !== 'GET' && method !== 'HEAD') return this.#upload(exchange, route);
    return mayShare && route.url.protocol === 'https:'
      ? this.#sendShareable(exchange, route)
      : this.#pool.send(exchange, route);
  }

  /** Closes the idle connections to an origin, so that a stopped task leaves none behind. */
  closeIdle(origin: string): void {
    this.#pool.closeIdle(origin);
    this.#uploads?.closeIdle(origin);
    for (const [shared, its] of this.#sharedOrigins) if (its === origin) shared.closeIfIdle();
  }

  close(): void {
    this.#pool.close();
    this.#uploads?.close();
    for (const shared of this.#sharedOrigins.keys()) shared.close();
  }

  async #upload(exchange: Exchange, route: Route): Promise<RawResponse> {
    if (!this.#uploads) {
      const { UploadTransport } = await import('./upload-transport.ts');
      this.#uploads ??= new UploadTransport(this.#dialer);
    }
    return this.#uploads.send(exchange, route);
  }

  async #sendShareable(exchange: Exchange, route: Route): Promise<RawResponse> {
    const server = this.#serverOf(route);
    const isConcurrent = server.pending > 0 || server.shared?.isOpen;
    const shares = isConcurrent && !server.sendsLargeFiles && !server.lacksHttp2;
    server.pending++;
    try {
      const shared = shares ? await this.#sendShared(exchange, route, server) : undefined;
      const response = shared ?? (await this.#pool.send(exchange, route));
      if (response.status >= 300) return response;
      server.sendsLargeFiles = Number(response.headers.get('content-length')) >= LARGE_BYTES;
      const canMove = shared && server.sendsLargeFiles && response.status === 206;
      return canMove ? await this.#moveToOwnConnection(shared, exchange, route) : response;
    } finally {
      server.pending--;
    }
  }

  /** Undefined where HTTP/1.1 has to do it after all. */
  async #sendShared(
    exchange: Exchange,
    route: Route,
    server: Server,
  ): Promise<RawResponse | undefined> {
    const { signal } = exchange;
    for (let tries = 1; ; tries++) {
      server.lacksHttp2 ||= server.shared?.misbehaved ?? false;
      if (server.lacksHttp2) return undefined;
      const shared = server.shared?.isOpen
        ? server.shared
        : await this.#awaitNegotiation(exchange, route, server);
      signal.throwIfAborted();
      try {
        return await shared?.send(exchange);
      } catch (error) {
        if (signal.aborted || hasCode(error, 'timeout', 'offline')) throw error;
        // Servers retire a connection after so many requests. Those left over share the next one.
        if (shared?.isOpen || tries === MAX_SHARED_TRIES) return undefined;
      }
    }
  }

  /** The first answer is kept until the second has begun, since a link may work only once. */
  async #moveToOwnConnection(
    shared: RawResponse,
    exchange: Exchange,
    route: Route,
  ): Promise<RawResponse> {
    const own = await this.#pool.send(exchange, route).catch(ignore);
    const isAsGood = own?.headers.get('content-range') === shared.headers.get('content-range');
    const [kept, dropped] = own?.status === 206 && isAsGood ? [own, shared] : [shared, own];
    dropped?.body.close();
    return kept;
  }

  /** The handshake is given up when the last request that waits for it is. */
  async #awaitNegotiation(
    { signal, stallTimeoutMs }: Exchange,
    route: Route,
    server: Server,
  ): Promise<Http2Connection | undefined> {
    if (!server.negotiation) {
      const abort = new AbortController();
      const watch = new StallWatch(route.url.host, stallTimeoutMs, (error) => abort.abort(error));
      const result = this.#negotiate(route, server, abort.signal).finally(() => watch.stop());
      server.negotiation = { result, abort, waiting: 0 };
    }
    const { negotiation } = server;
    negotiation.waiting++;
    try {
      return await unlessAborted(negotiation.result, signal);
    } finally {
      if (--negotiation.waiting === 0) {
        server.negotiation = undefined;
        negotiation.abort.abort();
      }
    }
  }

  async #negotiate(
    route: Route,
    server: Server,
    signal: AbortSignal,
  ): Promise<Http2Connection | undefined> {
    const { host, origin } = route.url;
    try {
      const [socket, { Http2Connection }] = await Promise.all([
        this.#dialer.dialTls(route, ['h2', 'http/1.1'], signal),
        import('./http2-connection.ts'),
      ]);
      if (socket.alpnProtocol !== 'h2') {
        server.lacksHttp2 = true;
        this.#pool.adopt(socket, route);
        return undefined;
      }
      if (socket.destroyed) return undefined;
      const shared = new Http2Connection(origin, socket, () => this.#sharedOrigins.delete(shared));
      this.#sharedOrigins.set(shared, origin);
      return (server.shared = shared);
    } catch (error) {
      throw toNetworkError(error, host);
    }
  }

  #serverOf({ key }: Route): Server {
    let server = this.#servers.get(key);
    if (server) return server;
    if (this.#servers.size >= MAX_SERVERS) this.#servers.clear();
    this.#servers.set(key, (server = { pending: 0, sendsLargeFiles: false, lacksHttp2: false }));
    return server;
  }
}
