import { SluiceError, type SignInNeed } from '../../../shared/errors.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';

const MAX_RETRY_AFTER_MS = 86_400_000;

/** How long a busy server asked to be left alone, if it did. */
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
  const message = `${asker} ${signIn?.refused ? 'did not accept the login' : 'needs a login'} (HTTP 401).`;
  return new SluiceError('auth-required', message, { signIn });
}

/** With the `response`, a 401 lets the user sign in. */
export function statusError(
  status: number,
  host: string,
  response?: { signIn?: SignInNeed | undefined },
): SluiceError {
  switch (status) {
    case 401:
      return loginError(host, response?.signIn);
    case 403:
      return new SluiceError('forbidden', `${host} refused access to the file (HTTP 403).`);
    case 404:
    case 410:
      return new SluiceError(
        'not-found',
        `The file was not found on ${host} (HTTP ${status}). Check the link.`,
      );
    case 407:
      return new SluiceError('proxy', 'The proxy needs a valid login (HTTP 407).');
    case 429:
    case 503:
      return new SluiceError('server-busy', `${host} is busy (HTTP ${status}). Try again later.`, {
        retryable: true,
      });
    default:
      return new SluiceError(
        'http-status',
        `${host} answered with HTTP ${status} instead of the file.`,
        {
          retryable:
            status === 408 || status === 425 || (status >= 500 && status !== 501 && status !== 505),
        },
      );
  }
}
