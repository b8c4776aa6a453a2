import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { deferred, ignore, unlessAborted } from '../../../base/async/abort.ts';
import type { Services } from '../../core/services.ts';
import { quoted } from '../remote/remote-errors.ts';
import { createTokens, type OAuthClient } from './tokens.ts';

// The authorization code flow for native apps (RFC 8252), with PKCE (RFC 7636).

const SIGN_IN_TIMEOUT_MS = 5 * 60_000;
const PAGE_HEADERS = {
  'content-type': 'text/plain; charset=utf-8',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
  connection: 'close',
};

export interface SignIn {
  /** The provider's page. */
  url: string;
  /** Settles once the listener is closed. */
  finished: Promise<void>;
  cancel(): void;
}

const randomText = (): string => randomBytes(32).toString('base64url');

export async function startSignIn(
  client: OAuthClient & { locationId: number },
  services: Services,
  timeoutMs = SIGN_IN_TIMEOUT_MS,
): Promise<SignIn> {
  const { clientId, authorizationUrl, scope, redirectPort = 0 } = client.login;
  const [state, verifier] = [randomText(), randomText()];
  const redirect = deferred<{ query: URLSearchParams; reply: (text: string) => Promise<void> }>();
  const listener = createServer((request, response) => {
    const query = new URLSearchParams(request.url?.split(/\?(.*)/s)[1]);
    const reply = (text: string): Promise<void> =>
      new Promise((resolve) =>
        response.closed
          ? resolve()
          : response.on('close', resolve).writeHead(200, PAGE_HEADERS).end(text),
      );
    // Any web page can make the browser call here, but only the provider knows the state.
    if (query.get('state') === state) redirect.resolve({ query, reply });
    else
      response.writeHead(404, PAGE_HEADERS).end('This is not the sign-in that Sluice waits for.');
  });
  await once(listener.listen(redirectPort, '127.0.0.1'), 'listening').catch((cause: unknown) => {
    throw new SluiceError('io', msg('oauth.portTaken', { port: redirectPort }), { cause });
  });
  const redirectUri = `http://127.0.0.1:${(listener.address() as AddressInfo).port}/`;

  const abort = new AbortController();
  const timer = setTimeout(
    () => abort.abort(new SluiceError('timeout', msg('oauth.timedOut'))),
    timeoutMs,
  );
  async function finish(): Promise<void> {
    const { query, reply } = await unlessAborted(redirect.promise, abort.signal);
    try {
      const code = query.get('code');
      const reason = query.get('error_description') ?? query.get('error') ?? '-';
      if (!code)
        throw new SluiceError('auth-required', msg('oauth.refused', { words: quoted(reason) }));
      const form = {
        grant_type: 'authorization_code',
        code,
        redirect_uri: redirectUri,
        code_verifier: verifier,
      };
      const call = {
        signal: abort.signal,
        timeoutMs: services.store.settings.current.stallTimeoutMs,
      };
      await services.shared(createTokens).redeem(client, form, call);
      await reply('Sluice is signed in. You can close this page.');
    } catch (error) {
      await reply(toErrorInfo(error).message);
      throw error;
    }
  }
  const finished = finish().finally(async () => {
    clearTimeout(timer);
    listener.close().closeAllConnections();
    await once(listener, 'close');
  });
  finished.catch(ignore);

  const url = new URL(authorizationUrl);
  const request = {
    response_type: 'code',
    client_id: clientId,
    redirect_uri: redirectUri,
    state,
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
    code_challenge_method: 'S256',
    ...(scope && { scope }),
    // OpenID Connect grants a refresh token only with this.
    ...(scope.split(' ').includes('offline_access') && { prompt: 'consent' }),
  };
  for (const [name, value] of Object.entries(request)) url.searchParams.set(name, value);
  return {
    url: url.href,
    finished,
    cancel: () => abort.abort(new SluiceError('auth-required', msg('oauth.cancelled'))),
  };
}
