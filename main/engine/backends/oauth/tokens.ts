import type { OAuthLogin } from '../../../../shared/api/locations.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import { basicAuthorization } from '../../../base/net/http-auth.ts';
import type { Services } from '../../core/services.ts';
import { HttpSession } from '../../http/session/session.ts';
import { unstoppable } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { quoted } from '../remote/remote-errors.ts';
import { tokensNameOf } from '../saved/repository.ts';

const RENEW_EARLY_MS = 30_000;

export interface OAuthClient {
  /** Tokens belong to a saved location. */
  locationId: number | undefined;
  login: OAuthLogin;
  /** Empty for a public client. */
  secret: string;
}

/** Stored as JSON in the secret store. */
interface Grant {
  accessToken: string;
  refreshToken?: string | undefined;
  renewAt?: number | undefined;
}

export interface Tokens {
  /** An access token, renewed first if it is old or is the `refused` one. */
  current(client: OAuthClient, call: CallOptions, refused?: string): Promise<string>;
  /** Trades a code or a refresh token for a grant, and stores that (RFC 6749, 4.1.3 and 6). */
  redeem(
    client: OAuthClient & { locationId: number },
    form: Record<string, string>,
    call: CallOptions,
  ): Promise<string>;
}

function signInNeeded(reason: Message): SluiceError {
  const sentences = [reason, msg('oauth.howToSignIn')];
  return new SluiceError('auth-required', msg('sentences', { sentences }));
}

function fieldsOf(body: Buffer): Record<string, unknown> {
  try {
    return { ...(JSON.parse(body.toString()) as object) };
  } catch {
    return {};
  }
}

async function requestGrant(
  http: HttpSession,
  { login, secret }: OAuthClient,
  form: Record<string, string>,
  call: CallOptions,
): Promise<Grant> {
  const { origin, host, pathname, search } = new URL(login.tokenUrl);
  const asClient = {
    user: encodeURIComponent(login.clientId),
    password: encodeURIComponent(secret),
  };
  const headers = {
    accept: 'application/json',
    'content-type': 'application/x-www-form-urlencoded',
    ...(secret && { authorization: basicAuthorization(asClient) }),
  };
  const body = Buffer.from(
    new URLSearchParams({ ...form, ...(!secret && { client_id: login.clientId }) }).toString(),
  );
  const answer = await http.send(
    { origin, path: pathname + search, method: 'POST', headers, body },
    call,
  );
  const fields = fieldsOf(await answer.body(1 << 20));
  const { access_token: accessToken, refresh_token: refreshToken, error } = fields;
  if (answer.status === 200 && typeof accessToken === 'string') {
    const lifeMs = Number(fields.expires_in) * 1000;
    return {
      accessToken,
      refreshToken: typeof refreshToken === 'string' ? refreshToken : form.refresh_token,
      renewAt: lifeMs > 0 ? Date.now() + Math.max(lifeMs - RENEW_EARLY_MS, lifeMs / 2) : undefined,
    };
  }
  if (answer.status >= 500 || answer.status === 429)
    throw new SluiceError('server-busy', msg('oauth.busy', { host, status: answer.status }), {
      retryable: true,
    });
  throw signInNeeded(
    msg('oauth.noToken', {
      host,
      reason: typeof error === 'string' ? quoted(error) : `HTTP ${answer.status}`,
    }),
  );
}

/** For `services.shared`. */
export function createTokens(services: Services): Tokens {
  const secrets = services.shared(createSecretStore);
  const http = new HttpSession(services);
  services.onClose(() => http.close());
  const lastTurns = new Map<number, Promise<unknown>>();

  const redeem: Tokens['redeem'] = async (client, form, call) => {
    const grant = await requestGrant(http, client, form, call);
    await secrets.set(tokensNameOf(client.locationId), JSON.stringify(grant));
    return grant.accessToken;
  };

  async function readOrRenew(
    client: OAuthClient & { locationId: number },
    call: CallOptions,
    refused?: string,
  ): Promise<string> {
    const stored = await secrets.get(tokensNameOf(client.locationId));
    if (stored === undefined) throw signInNeeded(msg('oauth.notSignedIn'));
    const { accessToken, refreshToken, renewAt = Infinity } = JSON.parse(stored) as Grant;
    if (accessToken !== refused && (Date.now() < renewAt || !refreshToken)) return accessToken;
    if (!refreshToken) throw signInNeeded(msg('oauth.expired'));
    // Once asked, the provider may have spent the refresh token, so its answer must not be lost.
    return redeem(
      client,
      { grant_type: 'refresh_token', refresh_token: refreshToken },
      unstoppable(call),
    );
  }

  return {
    redeem,
    current(client, call, refused) {
      const { locationId } = client;
      if (locationId === undefined) return Promise.reject(signInNeeded(msg('oauth.notSignedIn')));
      // In turns, all who wait for a renewal find its result. A refresh token is often good only once.
      const take = (): Promise<string> => {
        call.signal.throwIfAborted();
        return readOrRenew({ ...client, locationId }, call, refused);
      };
      const turn = (lastTurns.get(locationId) ?? Promise.resolve()).then(take, take);
      lastTurns.set(locationId, turn);
      return unlessAborted(turn, call.signal);
    },
  };
}
