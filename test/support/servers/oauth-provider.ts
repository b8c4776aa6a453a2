import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import Provider from 'oidc-provider';
import type { OAuthLogin } from '../../../shared/api/locations.ts';
import { startNginxDav } from './dav-servers.ts';
import type { TestServer } from './test-server.ts';

export const CLIENT_SECRET = 'se:cr+et';

export interface OAuthDav extends TestServer {
  login: OAuthLogin;
  /** The `grant_type` of each request for a token that succeeded. */
  grants: string[];
  /** Ends the tokens that were given out so far, without the client knowing. */
  revoke(what: 'access' | 'all'): Promise<void>;
}

/** nginx's WebDAV, which has `oidc-provider` check each request's token. */
export async function startOAuthDav(): Promise<OAuthDav> {
  const listener = createServer();
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const client = {
    application_type: 'native',
    redirect_uris: ['http://127.0.0.1/'],
    grant_types: ['authorization_code', 'refresh_token'],
  };
  const provider = new Provider(issuer, {
    clients: [
      { ...client, client_id: 'public', token_endpoint_auth_method: 'none' },
      { ...client, client_id: 'confidential', client_secret: CLIENT_SECRET },
    ],
    pkce: { required: () => true },
    // A second use of a refresh token then ends the whole grant.
    rotateRefreshToken: true,
  });
  listener.on('request', provider.callback());

  const grants: string[] = [];
  const given = { access: [], refresh: [] } as Record<
    'access' | 'refresh',
    { destroy(): Promise<void> }[]
  >;
  provider.on('grant.success', (context) => grants.push(String(context.oidc.params?.grant_type)));
  provider.on('access_token.saved', (token) => given.access.push(token));
  provider.on('refresh_token.saved', (token) => given.refresh.push(token));

  const dav = await startNginxDav({
    login: `auth_request /.check;
      location = /.check {
        internal; auth_request off; proxy_method GET; proxy_pass ${issuer}/me;
        proxy_pass_request_body off; proxy_set_header Content-Length ""; proxy_set_header Content-Type "";
      }`,
  });
  const login: OAuthLogin = {
    method: 'oauth',
    clientId: 'public',
    authorizationUrl: `${issuer}/auth`,
    tokenUrl: `${issuer}/token`,
    scope: 'openid offline_access',
  };
  return {
    ...dav,
    login,
    location: { address: `dav://127.0.0.1:${dav.port}`, login },
    grants,
    async revoke(what) {
      for (const token of [...given.access, ...(what === 'all' ? given.refresh : [])])
        await token.destroy();
    },
    async stop() {
      listener.close().closeAllConnections();
      await dav.stop();
    },
  };
}

/** Does what a user does in the browser. Returns the text of the last page. */
export async function visitSignInPage(
  link: string,
  answer: 'agree' | 'refuse' = 'agree',
): Promise<string> {
  const cookies = new Map<string, string>();
  for (let url = link, body: URLSearchParams | undefined; ;) {
    const headers = { cookie: [...cookies.values()].join('; ') };
    const response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      body,
      headers,
      redirect: 'manual',
    });
    for (const [pair = ''] of response.headers.getSetCookie().map((line) => line.split(';')))
      cookies.set(pair.split('=')[0] ?? '', pair);
    const page = await response.text();
    const location = response.headers.get('location');
    const prompt = /name="prompt" value="(\w+)"/.exec(page)?.[1];
    body = undefined;
    if (location) url = new URL(location, url).href;
    else if (!prompt) return page;
    else if (answer === 'refuse') url += '/abort';
    else body = new URLSearchParams({ prompt, login: 'tester', password: 'any' });
  }
}
