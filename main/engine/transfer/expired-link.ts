import { hasCode, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

/** Whether the error is how a signed link answers once it has run out. */
export function mayBeExpiry(error: unknown): error is SluiceError {
  return hasCode(error, 'link-expired', 'forbidden', 'not-found', 'web-page');
}

/** A link that gave bytes before and now refuses has most likely run out. */
export function asExpiredLink(error: unknown, keptBytes: number): unknown {
  if (keptBytes === 0 || !mayBeExpiry(error)) return error;
  const cause = error.code === 'web-page' ? msg('download.substitute') : error.template;
  return new SluiceError('link-expired', msg('download.expired', { cause, kept: keptBytes }));
}
