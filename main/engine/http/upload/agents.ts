import http, { type Agent, type ClientRequestArgs } from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import tls, { type ConnectionOptions } from 'node:tls';
import { createProxyResolver } from '../proxy/resolve.ts';
import { createTrustStore } from '../ca-certificates.ts';
import type { Services } from '../../core/services.ts';
import { IDLE_MS } from '../../../base/net/call-options.ts';

type Connect = (
  options: ClientRequestArgs,
  done: (error: unknown, socket?: Duplex) => void,
) => void;

/** Pools of connections that follow the settings' proxy and trusted certificates. */
export class HttpAgents {
  readonly #services: Services;
  readonly #agents = new Map<string, Agent>();
  readonly #closing = new AbortController();

  constructor(services: Services) {
    this.#services = services;
  }

  async agentFor(url: URL): Promise<Agent> {
    const trust = this.#services.shared(createTrustStore);
    const proxy = await this.#services.shared(createProxyResolver).proxyFor(url);
    const secureContext = url.protocol === 'https:' ? await trust.context() : undefined;
    const key = JSON.stringify([url.origin, proxy, trust.keyOf({})]);
    const known = this.#agents.get(key);
    if (known) return known;

    const pooling = { keepAlive: true, noDelay: true, timeout: IDLE_MS };
    const agent = secureContext
      ? new https.Agent({ ...pooling, secureContext, rejectUnauthorized: true })
      : new http.Agent(pooling);
    if (proxy) {
      const createConnection: Connect = (options, done) => {
        import('../proxy/tunnel.ts')
          .then(({ openTunnel }) => openTunnel(proxy, url, trust, this.#closing.signal))
          .then((socket) =>
            secureContext
              ? tls.connect({ ...(options as ConnectionOptions), socket })
              : socket.resume(),
          )
          .then((socket) => done(null, socket), done);
      };
      Object.assign(agent, { createConnection });
    }
    this.#agents.set(key, agent);
    return agent;
  }

  close(): void {
    this.#closing.abort();
    for (const agent of this.#agents.values()) agent.destroy();
  }
}
