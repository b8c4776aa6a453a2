import type { Socket } from 'node:net';
import { hasCode } from '../../../../shared/errors.ts';
import type { Dialer } from './dialer.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import { Http1Connection, type Dial } from './http1-connection.ts';
import { sendOnRoute, type Route } from './route.ts';

/** Just under the 5 s after which Apache and Node close an idle connection. */
const IDLE_MS = 4000;
const MAX_IDLE = 128;

interface Idle {
  route: Route;
  since: number;
}

/** Keep-alive HTTP/1.1 connections, shared by all tasks. */
export class ConnectionPool {
  readonly #dialer: Dialer;
  readonly #open = new Set<Http1Connection>();
  /** Oldest first. */
  readonly #idle = new Map<Http1Connection, Idle>();
  #sweeper: NodeJS.Timeout | undefined;

  constructor(dialer: Dialer) {
    this.#dialer = dialer;
  }

  send(exchange: Exchange, route: Route): Promise<RawResponse> {
    return sendOnRoute(exchange, route, (target, routed) => this.#send(target, routed, route));
  }

  /** Takes a socket that was opened in the hope of HTTP/2. */
  adopt(socket: Socket, route: Route): void {
    this.#keep(
      this.#connect(() => Promise.resolve(socket), route),
      route,
    );
  }

  closeIdle(origin: string): void {
    for (const [connection, { route }] of this.#idle)
      if (route.url.origin === origin) connection.close();
  }

  close(): void {
    for (const connection of this.#open) connection.close(new Error('closed'));
    clearInterval(this.#sweeper);
  }

  async #send(target: string, exchange: Exchange, route: Route): Promise<RawResponse> {
    const { signal } = exchange;
    signal.throwIfAborted();
    const reused = this.#takeIdle(route);
    if (reused) {
      try {
        return await reused.send(target, exchange);
      } catch (error) {
        // The server may have closed it just as the request left, or sent stray bytes after its
        // previous response.
        if (reused.answered || !hasCode(error, 'network', 'bad-response')) throw error;
        signal.throwIfAborted();
      }
    }
    const dial: Dial = (closed, onread) => this.#dialer.dial(route, closed, onread);
    return this.#connect(dial, route).send(target, exchange);
  }

  #connect(dial: Dial, route: Route): Http1Connection {
    const connection = new Http1Connection(dial, {
      idle: (idle) => this.#keep(idle, route),
      closed: (closed) => {
        this.#open.delete(closed);
        this.#idle.delete(closed);
      },
    });
    this.#open.add(connection);
    return connection;
  }

  #takeIdle({ key }: Route): Http1Connection | undefined {
    for (const [connection, idle] of this.#idle) {
      if (idle.route.key !== key) continue;
      this.#idle.delete(connection);
      return connection;
    }
    return undefined;
  }

  #keep(connection: Http1Connection, route: Route): void {
    this.#idle.set(connection, { route, since: Date.now() });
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
