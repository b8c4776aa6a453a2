import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Services } from '../../core/services.ts';
import type { AuthScheme, Target } from '../../http/auth/auth-scheme.ts';
import { PasswordScheme } from '../../http/auth/basic-digest.ts';
import type { ServerAccount } from '../remote/remote.ts';

const BEARER = 'Bearer ';
const MAX_RENEWALS = 2;

function bearer(token: string): string {
  if (/^[\x21-\x7e]+$/.test(token)) return BEARER + token;
  throw new SluiceError('auth-required', msg('login.badAccessToken'));
}

/** Undefined for an account without a login. */
export function authSchemeFor(account: ServerAccount, services: Services): AuthScheme | undefined {
  const { address, login, secret = '', locationId } = account;
  if (login.method === 'token') return { offer: () => bearer(secret), answer: () => undefined };
  if (login.method !== 'oauth') {
    const password = { user: address.user, password: secret };
    return address.user ? new PasswordScheme(password, { needsChallenge: true }) : undefined;
  }
  const current = async (call: Target, refused?: string): Promise<string> => {
    const { createTokens } = await import('../oauth/tokens.ts');
    const client = { locationId, login, secret };
    return bearer(await services.shared(createTokens).current(client, call, refused));
  };
  return {
    offer: current,
    answer: (target, { sent, answers }) =>
      answers < MAX_RENEWALS ? current(target, sent?.slice(BEARER.length)) : undefined,
  };
}
