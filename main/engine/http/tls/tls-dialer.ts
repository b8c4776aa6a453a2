import { once } from 'node:events';
import { isIP, type OnReadOpts } from 'node:net';
import { connect, type ConnectionOptions, type SecureContext, type TLSSocket } from 'node:tls';
import { connectToHost, orDestroy } from '../../../base/net/connect.ts';
import { systemCodeOf } from '../../../base/net/errors.ts';
import { addressOf } from '../../../base/net/url.ts';
import type { Route } from '../transport/route.ts';
import { signedChain, type Trust } from './trust.ts';

const MAX_SESSIONS = 100;
const INCOMPLETE_CHAIN = /^UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/;

export type TlsOptions = ConnectionOptions & { onread?: OnReadOpts | undefined };

/** Opens TLS connections, and hands over only those whose certificates have been verified. */
export class TlsDialer {
  /** A resumed session is not verified again, so each belongs to the context that it began under. */
  readonly #sessions = new WeakMap<SecureContext, Map<string, Buffer>>();

  async dial(route: Route, options: TlsOptions, signal: AbortSignal): Promise<TLSSocket> {
    const trust = await route.trust();
    try {
      return await this.#dialVerified(route, trust, options, signal);
    } catch (error) {
      const isIncomplete = INCOMPLETE_CHAIN.test(systemCodeOf(error));
      if (!isIncomplete || !(await completeChain(route, trust, signal))) throw error;
      return this.#dialVerified(route, trust, options, signal);
    }
  }

  async #dialVerified(
    route: Route,
    trust: Trust,
    options: TlsOptions,
    signal: AbortSignal,
  ): Promise<TLSSocket> {
    const { host } = route.url;
    const verifying = await trust.optionsFor(host, route.clientCertificate);
    const sessions = this.#sessions.get(verifying.secureContext) ?? new Map<string, Buffer>();
    this.#sessions.set(verifying.secureContext, sessions);
    const socket = await startHandshake(
      route,
      { ...options, ...verifying, session: sessions.get(host), rejectUnauthorized: true },
      signal,
    );
    // Node reports a session only once the certificate has been verified.
    socket.on('session', (session: Buffer) => {
      if (sessions.size >= MAX_SESSIONS) sessions.clear();
      sessions.set(host, session);
    });
    socket.on('error', () => sessions.delete(host));
    await orDestroy(socket, once(socket, 'secureConnect'), signal);
    return socket;
  }
}

async function startHandshake(
  { url, proxy, trust }: Route,
  given: TlsOptions,
  signal: AbortSignal,
): Promise<TLSSocket> {
  const { host, port } = addressOf(url);
  const options = { ...given, port, servername: isIP(host) ? undefined : host.replace(/\.$/, '') };
  if (!proxy) {
    const open = (address: string): TLSSocket => connect({ ...options, host: address });
    return (await connectToHost(host, open, signal)).setNoDelay();
  }
  const { openTunnel } = await import('../proxy/tunnel.ts');
  const socket = await openTunnel(proxy, { host, port }, trust, signal);
  return connect({ ...options, host, socket });
}

/** Fetches the intermediates that the server leaves out. Returns whether they were found. */
async function completeChain(route: Route, trust: Trust, signal: AbortSignal): Promise<boolean> {
  // Node drops the certificate of a failed handshake. This connection carries no request.
  const options = { secureContext: await trust.context(), rejectUnauthorized: false };
  const probe = await startHandshake(route, options, signal);
  await orDestroy(probe, once(probe, 'secureConnect'), signal);
  const peer = probe.getPeerCertificate(true);
  const isCompleteNow = probe.authorized;
  probe.destroy();
  const top = signedChain(peer).at(-1);
  const { fetchMissingIntermediates } = await import('./missing-intermediates.ts');
  const found = top
    ? await fetchMissingIntermediates(top, trust, (url) => route.fetchIssuer(url, signal))
    : [];
  trust.setIntermediates(route.url.host, found);
  return isCompleteNow || found.length > 0;
}
