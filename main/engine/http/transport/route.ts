import type { ClientCertificate } from '../../../../shared/api/access.ts';
import type { Proxy } from '../../../../shared/proxy-address.ts';
import { requestTarget } from '../../../base/net/exact-url.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import { isProxyRefusal, proxyHeaders, proxyLoginError } from '../proxy/auth.ts';
import type { Trust } from '../tls/trust.ts';

/** All that decides how a connection to a server is made. */
export interface Route {
  url: URL;
  proxy: Proxy | undefined;
  clientCertificate: ClientCertificate | undefined;
  /** Equal for requests that may use each other's connections. It starts with the origin. */
  key: string;
  trust: () => Promise<Trust>;
  /** Downloads a certificate that the server's chain lacks. */
  fetchIssuer: (url: URL, signal: AbortSignal) => Promise<Buffer>;
}

/** Whether a proxy takes the request itself, rather than opening a tunnel for it. */
export function isForwarded(route: Route): route is Route & { proxy: Proxy } {
  return route.url.protocol === 'http:' && route.proxy?.kind.startsWith('http') === true;
}

/** Gives `send` the target of the request line, and the login of a proxy that forwards it. */
export async function sendOnRoute(
  exchange: Exchange,
  route: Route,
  send: (target: string, exchange: Exchange) => Promise<RawResponse>,
): Promise<RawResponse> {
  const target = requestTarget(exchange.url);
  if (!isForwarded(route)) return send(target, exchange);
  const headers = [...exchange.headers, ...proxyHeaders(route.proxy)];
  const response = await send(exchange.url.origin + target, { ...exchange, headers });
  if (!isProxyRefusal(response)) return response;
  response.body.close();
  throw proxyLoginError(route.proxy, response);
}
