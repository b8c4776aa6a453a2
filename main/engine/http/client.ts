import { hasCode, SluiceError, type SignInNeed } from '../../../shared/errors.ts';
import type { Proxy } from '../../../shared/proxy-address.ts';
import type { Access } from '../credentials/request-options.ts';
import { Authenticator } from './auth/authenticator.ts';
import { CredentialScopes, type CredentialScope } from './auth/credential-scope.ts';
import type { Services } from '../core/services.ts';
import type { Route } from './transport/dialer.ts';
import type { Exchange, HeaderList, RawResponse } from '../../base/net/http-message.ts';
import { retryAfterMs } from './status.ts';
import { isHttp } from '../../base/net/url.ts';
import { createProxyResolver } from './proxy/resolve.ts';
import { Transport } from './transport/transport.ts';
import { createTrustStore } from './ca-certificates.ts';

export type { Access };

const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface HttpRequest extends Omit<Exchange, 'headers'> {
  /** Requests that pass the same object share the cookies that servers set. */
  access: Access;
  /** The link that the user gave. Only its origin gets credentials. Default: `url`. */
  trusted?: URL;
  /** Sent on every hop, such as `Range`. */
  protocolHeaders?: HeaderList;
  /** For a segment, whose point is a connection of its own. */
  ownConnection?: boolean;
}

export interface HttpResponse extends RawResponse {
  /** Where the redirects led. It holds no login. */
  url: URL;
  /** Set on a 401 that signing in could cure. */
  signIn?: SignInNeed | undefined;
}

/** For `services.shared`. */
export function createHttpClient(services: Services): HttpClient {
  const client = new HttpClient(services);
  services.onClose(() => client.close());
  return client;
}

/**
 * GET and HEAD with redirects, logins, cookies and proxies. Any final status is a response; the
 * caller consumes or closes its body.
 */
export class HttpClient {
  readonly #services: Services;
  readonly #transport = new Transport();
  readonly #visits: CredentialScopes;
  readonly #authenticator: Authenticator;

  constructor(services: Services) {
    this.#services = services;
    this.#visits = new CredentialScopes(services);
    this.#authenticator = new Authenticator(services);
  }

  async get(request: HttpRequest): Promise<HttpResponse> {
    const { method = 'GET', signal } = request;
    const visit = await this.#visits.of(request.access, signal);
    const trusted = visit.takeLogin(request.trusted ?? request.url);
    let url = visit.takeLogin(request.url);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const hop = { method, url, trusted, visit, signal };
      const response = await this.#authenticator.send(hop, (authorization) =>
        this.#send(request, visit, hop, authorization),
      );
      const location = response.headers.get('location');
      if (!REDIRECTS.has(response.status) || location === undefined) return { ...response, url };
      response.body.close();
      url = visit.takeLogin(redirectTarget(location, url));
    }
    throw new SluiceError(
      'too-many-redirects',
      `The link redirects more than ${MAX_REDIRECTS} times.`,
    );
  }

  closeIdle(origin: string): void {
    this.#transport.closeIdle(origin);
  }

  close(): void {
    this.#transport.close();
  }

  async #send(
    request: HttpRequest,
    visit: CredentialScope,
    { url, trusted }: { url: URL; trusted: URL },
    authorization: string | undefined,
  ): Promise<RawResponse> {
    const { cooldowns, store } = this.#services;
    const { method, signal, stallTimeoutMs, protocolHeaders = [] } = request;
    await cooldowns.waitFor(url.host, signal);
    const headers = await visit.headersFor(url, trusted, store.settings.current.userAgent);
    if (authorization !== undefined) headers.push(['Authorization', authorization]);
    headers.push(...protocolHeaders);
    const mayShare = store.settings.current.http2 && !request.ownConnection;
    const exchange = { method, url, headers, signal, stallTimeoutMs };
    const response = await this.#sendByFirstWay(exchange, visit, mayShare);
    visit.cookies.receive(url, response.cookies);
    const cooldownMs = retryAfterMs(response);
    if (cooldownMs !== undefined) cooldowns.begin(url.host, cooldownMs);
    return response;
  }

  async #sendByFirstWay(
    exchange: Exchange,
    visit: CredentialScope,
    mayShare: boolean,
  ): Promise<RawResponse> {
    const { url } = exchange;
    const choice = this.#services.shared(createProxyResolver);
    const ways = await choice.waysTo(url, visit.access, visit.credentials);
    for (;;) {
      const proxy = ways.shift();
      try {
        return await this.#transport.send(exchange, this.#route(url, proxy, visit), mayShare);
      } catch (error) {
        if (ways.length === 0 || !hasCode(error, 'proxy')) throw error;
        // A proxy that wants a login is working, so it is not passed by.
        if (error.signIn && ways[0]?.origin !== proxy?.origin) throw error;
      }
    }
  }

  #route(url: URL, proxy: Proxy | undefined, { access }: CredentialScope): Route {
    const trust = this.#services.shared(createTrustStore);
    const via = proxy ? JSON.stringify([proxy.origin, proxy.login]) : '';
    const key = `${url.origin} ${via} ${trust.keyOf(access)}`;
    return { url, proxy, key, trust: { context: () => trust.context(access) } };
  }
}

function redirectTarget(location: string, from: URL): URL {
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const url = URL.canParse(escaped, from.href) ? new URL(escaped, from) : undefined;
  if (url && isHttp(url)) return url;
  throw new SluiceError(
    'bad-response',
    `${from.host} redirects to something that is not a web link.`,
  );
}
