import { SluiceError, type SignInNeed } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';

const MAX_RETRY_AFTER_MS = 86_400_000;

/** How long a busy server asked clients to wait, if it did. */
export function retryAfterMs({ status, headers }: ResponseHead): number | undefined {
  const value = headers.get('retry-after');
  if (!value || (status !== 429 && status !== 503)) return undefined;
  // A date is measured against the server's clock, which may differ from this one.
  const serverNow = Date.parse(headers.get('date') ?? '') || Date.now();
  const waitMs = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - serverNow;
  return waitMs > 0 ? Math.min(waitMs, MAX_RETRY_AFTER_MS) : undefined;
}

function loginError(host: string, signIn: SignInNeed | undefined): SluiceError {
  const asker = signIn ? new URL(signIn.origin).host : host;
  const key = signIn?.refused ? 'http.loginRefused' : 'http.loginNeeded';
  return new SluiceError('auth-required', msg(key, { host: asker }), { signIn });
}

/** With the `response`, a 401 lets the user sign in. */
export function statusError(
  status: number,
  host: string,
  response?: { signIn?: SignInNeed | undefined },
): SluiceError {
  switch (status) {
    case 202:
      return new SluiceError('http-status', msg('http.notReady', { host }), { retryable: true });
    case 401:
      return loginError(host, response?.signIn);
    case 403:
      return new SluiceError('forbidden', msg('http.forbidden', { host }));
    case 404:
    case 410:
      return new SluiceError('not-found', msg('http.notFound', { host, status }));
    case 407:
      return new SluiceError('proxy', msg('proxy.status407'));
    case 429:
    case 503:
      return new SluiceError('server-busy', msg('http.busy', { host, status }), {
        retryable: true,
      });
    default:
      return new SluiceError('http-status', msg('http.status', { host, status }), {
        retryable:
          status === 408 || status === 425 || (status >= 500 && status !== 501 && status !== 505),
      });
  }
}
