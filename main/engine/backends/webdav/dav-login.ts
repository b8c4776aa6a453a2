import { SluiceError } from '../../../../shared/errors.ts';
import {
  basicAuthorization,
  bestDigest,
  digestAuthorization,
  isStale,
  parseChallenges,
  type Challenge,
} from '../../../base/net/http-auth.ts';
import type { Services } from '../../core/services.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';

export interface Authorization {
  header: string | undefined;
  /** Takes the `WWW-Authenticate` of a 401. Returns whether another try may go better. */
  refused(challenges: string | undefined): boolean | Promise<boolean>;
}

export type DavLogin = (
  method: string,
  uri: string,
  call: CallOptions,
) => Authorization | Promise<Authorization>;

/** The password goes out only once the server has said how it wants it. */
function passwordLogin(user: string, password: string): DavLogin {
  let way: Challenge | undefined;
  let count = 0;
  return (method, uri) => {
    const used = way;
    const header =
      used?.scheme === 'digest'
        ? digestAuthorization(used, { user, password }, { method, uri, count: ++count })
        : used && basicAuthorization({ user, password });
    return {
      header,
      refused(offered) {
        const challenges = parseChallenges(offered);
        const next = bestDigest(challenges) ?? challenges.find(({ scheme }) => scheme === 'basic');
        if (!next) return false;
        if (next.params.get('nonce') !== way?.params.get('nonce')) count = 0;
        way = next;
        return !used || isStale(next) || next.scheme !== used.scheme;
      },
    };
  };
}

function bearer(token: string): string {
  if (/^[\x21-\x7e]+$/.test(token)) return `Bearer ${token}`;
  throw new SluiceError(
    'auth-required',
    'The access token is empty, or holds a character that no token has.',
  );
}

export function loginFor(account: ServerAccount, services: Services): DavLogin {
  const { address, login, secret = '', locationId } = account;
  if (login.method === 'token') return () => ({ header: bearer(secret), refused: () => false });
  if (login.method !== 'oauth')
    return address.user
      ? passwordLogin(address.user, secret)
      : () => ({ header: undefined, refused: () => false });
  return async (_method, _uri, call) => {
    const { createTokens } = await import('../oauth/tokens.ts');
    const tokens = services.shared(createTokens);
    const client = { locationId, login, secret };
    const token = await tokens.current(client, call);
    return {
      header: bearer(token),
      refused: () => tokens.current(client, call, token).then(() => true),
    };
  };
}
