import http, { type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { Services } from '../../services.ts';
import { HttpAgents } from './http-agents.ts';
import { HttpExchange } from './http-exchange.ts';
import { Lanes, type Lane } from './lanes.ts';
import type { Call } from './remote.ts';

export interface HttpRequest {
  origin: string;
  /** Already escaped, with its query. */
  path: string;
  method: string;
  headers?: OutgoingHttpHeaders;
  body?: Uint8Array | undefined;
  lane?: Lane;
}

/** Pooled connections for the protocols that run on HTTP. The client in `net/` can only GET. */
export class HttpSession {
  readonly #lanes = new Lanes({ command: 8, download: 8, upload: 8 });
  readonly #agents: HttpAgents;

  constructor(services: Services) {
    this.#agents = new HttpAgents(services);
  }

  /** For a caller that writes the body itself. */
  async start(request: HttpRequest, call: Call): Promise<HttpExchange> {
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
  async send(request: HttpRequest, call: Call): Promise<HttpExchange> {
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

  close(): void {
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
