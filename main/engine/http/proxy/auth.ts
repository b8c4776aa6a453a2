import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Proxy } from '../../../../shared/proxy-address.ts';
import { basicAuthorization, parseChallenges, realmOf } from '../../../base/net/http-auth.ts';
import type { HeaderList, ResponseHead } from '../../../base/net/http-message.ts';

export function proxyHeaders({ login }: Proxy): HeaderList {
  return login ? [['Proxy-Authorization', basicAuthorization(login)]] : [];
}

/** tinyproxy answers a wrong password with 401, which must not be taken for the server's. */
export function isProxyRefusal({ status, headers }: ResponseHead): boolean {
  return status === 407 || (status === 401 && /^tinyproxy/i.test(headers.get('server') ?? ''));
}

/** `answer` is that of an HTTP proxy. */
export function proxyLoginError({ origin, login }: Proxy, answer?: ResponseHead): SluiceError {
  const challenges = parseChallenges(answer?.headers.get('proxy-authenticate'));
  if (challenges.length > 0 && !challenges.some(({ scheme }) => scheme === 'basic')) {
    return new SluiceError('proxy', msg('proxy.noBasic', { origin }));
  }
  const refused = login !== undefined;
  return new SluiceError(
    'proxy',
    msg(refused ? 'proxy.loginRefused' : 'proxy.loginNeeded', { origin }),
    { signIn: { origin, isProxy: true, wants: 'password', realm: realmOf(challenges), refused } },
  );
}
