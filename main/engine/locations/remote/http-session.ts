import http, { type Agent, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { Services } from '../../services.ts';
import { HttpExchange } from './http-exchange.ts';
import { Lanes, type Lane } from './lanes.ts';
import { IDLE_MS, type Call } from './remote.ts';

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
  readonly #agents = new Map<string, Agent>();

  constructor(_services: Services) {
    // SEAM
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
    const agent =
      this.#agents.get(origin) ??
      new client.Agent({ keepAlive: true, noDelay: true, timeout: IDLE_MS });
    this.#agents.set(origin, agent);
    const leave = await this.#lanes.enter(lane, call.signal);
    try {
      const started = client.request(url, { path, method, headers, agent });
      return new HttpExchange(started.on('close', leave), url.host, call);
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
    for (const agent of this.#agents.values()) agent.destroy();
  }
}

/** Leaves only what RFC 3986 calls unreserved. */
export function escapeComponent(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
