import http, { type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { HeaderList } from '../../../base/net/http-message.ts';
import { createProxyResolver } from '../proxy/resolve.ts';
import type { Transport } from '../transport/transport.ts';
import { createTrustStore } from '../ca-certificates.ts';
import type { Services } from '../../core/services.ts';
import { HttpAgents } from './agents.ts';
import { HttpExchange } from './request.ts';
import { Semaphores, type RequestKind } from '../../../base/async/semaphore.ts';
import { pulled } from './body-iterator.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';

export interface HttpRequest {
  origin: string;
  /** Already escaped, with its query. */
  path: string;
  method: string;
  headers?: OutgoingHttpHeaders;
  body?: Uint8Array | undefined;
  lane?: RequestKind;
}

/** Pooled connections for the protocols that run on HTTP. The client in `net/` can only GET. */
export class HttpSession {
  readonly #lanes = new Semaphores({ command: 8, download: 8, upload: 8 });
  readonly #agents: HttpAgents;
  readonly #services: Services;
  #transport: Transport | undefined;

  constructor(services: Services) {
    this.#services = services;
    this.#agents = new HttpAgents(services);
  }

  /** For a caller that writes the body itself. */
  async start(request: HttpRequest, call: CallOptions): Promise<HttpExchange> {
    const { origin, path, method, body, lane = 'command' } = request;
    const url = new URL(origin);
    const client = url.protocol === 'https:' ? https : http;
    const headers = {
      'user-agent': 'Sluice',
      ...(body && { 'content-length': body.length }),
      ...request.headers,
    };
    const agent = await this.#agents.agentFor(url);
    const leave = await this.#lanes.enter(lane, call.signal);
    try {
      const started = client.request(url, { path, method, headers, agent });
      return new HttpExchange(started, url.host, call, leave);
    } catch (error) {
      leave();
      throw error;
    }
  }

  /** Resolves with the head of the answer. */
  async send(request: HttpRequest, call: CallOptions): Promise<HttpExchange> {
    // Each stale connection is met only once, so this ends.
    for (;;) {
      const exchange = await this.start(request, call);
      try {
        return await exchange.finish(request.body);
      } catch (error) {
        if (!exchange.wasStale || call.signal.aborted) throw error;
      }
    }
  }

  /**
   * A download on the lean client of `net/`, for a file that is large enough to repay loading it.
   * Returns false, having given nothing, unless the answer is plainly the file from `offset` on.
   */
  async *downloadLarge(
    url: URL,
    headers: HeaderList,
    offset: number,
    call: CallOptions,
  ): AsyncGenerator<Uint8Array, boolean> {
    const { Transport } = await import('../transport/transport.ts');
    const transport = (this.#transport ??= new Transport());
    const trust = this.#services.shared(createTrustStore);
    const proxy = await this.#services.shared(createProxyResolver).proxyFor(url);
    const route = { url, proxy, trust, key: JSON.stringify([url.origin, proxy, trust.keyOf({})]) };
    const all: HeaderList = [
      ['Host', url.host],
      ...headers,
      ['User-Agent', 'Sluice'],
      ['Accept-Encoding', 'identity'],
      ['Range', `bytes=${offset}-`],
    ];
    const leave = await this.#lanes.enter('download', call.signal);
    try {
      const exchange = { url, headers: all, signal: call.signal, stallTimeoutMs: call.timeoutMs };
      const answer = await transport.send(exchange, route, false);
      const isWanted =
        answer.status === 206
          ? answer.headers.get('content-range')?.startsWith(`bytes ${offset}-`)
          : answer.status === 200 && offset === 0;
      if (isWanted) yield* pulled(answer.body);
      else answer.body.close();
      return isWanted === true;
    } finally {
      leave();
    }
  }

  close(): void {
    this.#transport?.close();
    this.#agents.close();
  }
}

/** Leaves only what RFC 3986 calls unreserved. */
export function escapeComponent(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
