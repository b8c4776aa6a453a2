import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { Proxy } from '../../../shared/proxy-address.ts';
import { normalizedTarget, requestTarget } from '../../base/net/exact-url.ts';
import type {
  Exchange,
  HeaderList,
  HttpResponse,
  RawResponse,
} from '../../base/net/http-message.ts';
import type { Services } from '../core/services.ts';
import { UNSTORED, type Access } from '../credentials/request-options.ts';
import type { AuthScheme } from './auth/auth-scheme.ts';
import { Authenticator, type Hop } from './auth/authenticator.ts';
import { CredentialScopes, type CredentialScope } from './auth/credential-scope.ts';
import { createTrustStore } from './ca-certificates.ts';
import { describeRequest, describeResponse } from './log-lines.ts';
import { createProxyResolver } from './proxy/resolve.ts';
import { isRedirect, MAX_REDIRECTS, redirectTarget, type RedirectPolicy } from './redirects.ts';
import { retryAfterMs } from './status.ts';
import type { Route } from './transport/route.ts';
import { Transport } from './transport/transport.ts';

export type { Access, HttpResponse };

const ISSUER_TIMEOUT_MS = 10_000;
const MAX_ISSUER_BYTES = 64 << 10;

export interface HttpRequest extends Omit<Exchange, 'headers'> {
  /** Requests that pass the same object share the cookies that servers set. */
  access: Access;
  /** The link that the user gave. Only its origin gets credentials. Default: `url`. */
  trusted?: URL;
  /** Sent on every hop, such as `Range`. They replace other headers of the same name. */
  protocolHeaders?: HeaderList;
  /** The only login to use, or null for none. Default: the task's, .netrc's and the saved one. */
  auth?: AuthScheme | null;
  /** Default: follow, with the same method. */
  redirect?: RedirectPolicy;
  /** For a segment, whose point is a connection of its own. */
  ownConnection?: boolean;
  /** The task can do without this connection, so a `Retry-After` for it holds up no other. */
  surplus?: boolean;
  /** It is made on behalf of a request that is under way, and must not wait for that one. */
  isNested?: boolean;
}

/** For `services.shared`. */
export function createHttpClient(services: Services): HttpClient {
  const client = new HttpClient(services);
  services.onClose(() => client.close());
  return client;
}

/**
 * The engine's one HTTP client: redirects, logins, cookies, proxies and `Retry-After`. Any final
 * status is a response; the caller consumes or closes its body.
 */
export class HttpClient {
  readonly #services: Services;
  readonly #transport = new Transport();
  readonly #scopes: CredentialScopes;
  readonly #authenticator: Authenticator;

  constructor(services: Services) {
    this.#services = services;
    this.#scopes = new CredentialScopes(services);
    this.#authenticator = new Authenticator(services);
  }

  get(request: HttpRequest & { method?: 'GET' | 'HEAD' | undefined }): Promise<HttpResponse> {
    return this.send(request);
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    const { method = 'GET', signal, stallTimeoutMs: timeoutMs, auth, redirect } = request;
    const scope = await this.#scopes.of(request.access, signal);
    const trusted = scope.takeLogin(request.trusted ?? request.url);
    const requestedUrl = scope.takeLogin(request.url);
    let url = requestedUrl;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const hop = { method, url, trusted, scope, auth, signal, timeoutMs };
      const response = await this.#authenticator.send(hop, (authorization) =>
        this.#sendHop(request, hop, authorization),
      );
      if (redirect !== 'manual' && isRedirect(response)) {
        response.body.close();
        const target = redirectTarget(response, url);
        url = scope.takeLogin(redirect ? redirect(url, target) : target);
        this.#services.log.debug(`Redirected to ${url.href}`);
      } else if (!redirect && mayWantBrowserForm(url, response.status)) {
        response.body.close();
        url = new URL(url.href);
        this.#services.log.info(`Trying ${url.href} as a browser would write it.`);
      } else return { ...response, url, requestedUrl };
    }
    const message = msg('http.tooManyRedirects', { max: MAX_REDIRECTS });
    throw new SluiceError('too-many-redirects', message);
  }

  closeIdle(origin: string): void {
    this.#transport.closeIdle(origin);
  }

  close(): void {
    this.#transport.close();
  }

  async #sendHop(
    request: HttpRequest,
    hop: Hop,
    authorization: string | undefined,
  ): Promise<RawResponse> {
    const { cooldowns, store, log } = this.#services;
    const { method, url, trusted, scope, signal } = hop;
    const { body, stallTimeoutMs, protocolHeaders = [], isNested } = request;
    await cooldowns.waitFor(url.host, signal);
    const usual = await scope.headersFor(url, trusted, store.settings.current.userAgent);
    if (authorization !== undefined) usual.push(['Authorization', authorization]);
    const replaced = protocolHeaders.map(([name]) => name.toLowerCase());
    const headers = usual.filter(([name]) => !replaced.includes(name.toLowerCase()));
    headers.push(...protocolHeaders);
    const mayShare = store.settings.current.http2 && !request.ownConnection;
    const exchange = { method, url, headers, body, signal, stallTimeoutMs };
    const { access, credentials } = scope;
    const response = await this.#services
      .shared(createProxyResolver)
      .through({ url, access, credentials, signal, isNested }, (proxy) => {
        if (log.isVerbose) log.debug(describeRequest(exchange, proxy));
        return this.#transport.send(exchange, this.#route(hop, proxy), mayShare);
      });
    if (log.isVerbose) log.debug(describeResponse(url, response));
    scope.cookies.receive(url, response.cookies);
    const cooldownMs = request.surplus ? undefined : retryAfterMs(response);
    if (cooldownMs !== undefined) cooldowns.begin(url.host, cooldownMs);
    return response;
  }

  #route({ url, trusted, scope }: Hop, proxy: Proxy | undefined): Route {
    const store = this.#services.shared(createTrustStore);
    const clientCertificate = scope.clientCertificateFor(url, trusted);
    const logins = proxy || clientCertificate ? JSON.stringify([proxy, clientCertificate]) : '';
    return {
      url,
      proxy,
      clientCertificate,
      key: `${url.origin} ${logins} ${store.keyOf(scope.access)}`,
      trust: () => store.trustFor(scope.access),
      fetchIssuer: (issuer, signal) => this.#fetchIssuer(issuer, scope, signal),
    };
  }

  /** An unverified server chose the link, so it gets the task's proxy and nothing else. */
  async #fetchIssuer(url: URL, scope: CredentialScope, signal: AbortSignal): Promise<Buffer> {
    const { proxy, environment, anonymous } = scope.access;
    const { proxyLogins } = scope.credentials;
    const { readBody } = await import('./read-body.ts');
    const deadline = AbortSignal.timeout(ISSUER_TIMEOUT_MS);
    const response = await this.send({
      url,
      access: { proxy, environment, anonymous, [UNSTORED]: { proxyLogins } },
      auth: null,
      redirect: (from, to) => {
        if (to.protocol === 'http:') return to;
        throw new SluiceError('bad-response', msg('http.badRedirect', { host: from.host }));
      },
      surplus: true,
      isNested: true,
      signal: AbortSignal.any([signal, deadline]),
      stallTimeoutMs: ISSUER_TIMEOUT_MS,
    });
    return readBody(response, 'too-large.certificate', MAX_ISSUER_BYTES);
  }
}

/** A link that fails as it was written may work as a browser rewrites it. */
function mayWantBrowserForm(url: URL, status: number): boolean {
  return (status === 400 || status === 404) && requestTarget(url) !== normalizedTarget(url);
}
