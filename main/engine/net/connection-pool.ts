import { hasCode } from '../../../shared/errors.ts';
import { Dialer } from './dialer.ts';
import type { Exchange, RawResponse } from './http-message.ts';
import { Http1Connection } from './http1-connection.ts';

/** Just under the 5 s after which Apache and Node close an idle connection. */
const IDLE_MS = 4000;
const MAX_IDLE = 128;

interface Idle {
  origin: string;
  since: number;
}

/** Keep-alive connections, shared by all tasks. */
export class ConnectionPool {
  readonly #dialer = new Dialer();
  readonly #open = new Set<Http1Connection>();
  /** Oldest first. */
  readonly #idle = new Map<Http1Connection, Idle>();
  #sweeper: NodeJS.Timeout | undefined;

  async send(exchange: Exchange): Promise<RawResponse> {
    const { url, signal } = exchange;
    const target = url.pathname + url.search;
    signal.throwIfAborted();
    const reused = this.#takeIdle(url.origin);
    if (reused) {
      try {
        return await reused.send(target, exchange);
      } catch (error) {
        // The server may have closed it just as the request left.
        if (reused.answered || !hasCode(error, 'network')) throw error;
        signal.throwIfAborted();
      }
    }
    return this.#connect(url).send(target, exchange);
  }

  /** Closes the idle connections to an origin, so that a stopped task leaves none behind. */
  closeIdle(origin: string): void {
    for (const [connection, idle] of this.#idle) if (idle.origin === origin) connection.close();
  }

  close(): void {
    for (const connection of this.#open) connection.close(new Error('closed'));
    clearInterval(this.#sweeper);
  }

  #connect(url: URL): Http1Connection {
    const connection = new Http1Connection((onread) => this.#dialer.dial(url, onread), {
      idle: (idle) => this.#keep(idle, url.origin),
      closed: (closed) => {
        this.#open.delete(closed);
        this.#idle.delete(closed);
      },
    });
    this.#open.add(connection);
    return connection;
  }

  #takeIdle(origin: string): Http1Connection | undefined {
    for (const [connection, idle] of this.#idle) {
      if (idle.origin !== origin) continue;
      this.#idle.delete(connection);
      return connection;
    }
    return undefined;
  }

  #keep(connection: Http1Connection, origin: string): void {
    this.#idle.set(connection, { origin, since: Date.now() });
    if (this.#idle.size > MAX_IDLE) this.#idle.keys().next().value?.close();
    this.#sweeper ??= setInterval(() => this.#sweep(), IDLE_MS / 4);
  }

  #sweep(): void {
    for (const [connection, { since }] of this.#idle) {
      if (Date.now() - since >= IDLE_MS) connection.close();
    }
    if (this.#idle.size > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }
}
