import { hasCode, SluiceError } from '../../../shared/errors.ts';
import { formatBytes } from '../../../shared/format.ts';

/** A link that gave bytes before and now refuses has most likely run out. */
export function asExpiredLink(error: unknown, keptBytes: number): unknown {
  if (keptBytes === 0 || !hasCode(error, 'link-expired', 'forbidden', 'not-found')) return error;
  const finding = error.message.replace(/ Check the link\.$/, '');
  return new SluiceError(
    'link-expired',
    `${finding} The link may have expired: refresh it to keep the ${formatBytes(keptBytes)} already downloaded.`,
  );
}
