import { SluiceError, templateOf } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Location } from '../../backends/location.ts';
import type { CopyPlan } from './plan.ts';
import type { CopyContext } from './spec.ts';

const LOGGED_FAILURES = 50;

/** Tells the user what was not copied as asked, and throws if anything failed. */
export function report(
  { counts, failures, folders }: CopyPlan,
  from: Location,
  context: CopyContext,
  wasResumed: boolean,
): void {
  const sentences = [
    counts.there > 0 && !wasResumed && msg('copy.alreadyThere', { count: counts.there }),
    counts.skipped > 0 && msg('copy.skipped', { count: counts.skipped }),
    counts.renamed > 0 && msg('copy.renamed', { count: counts.renamed }),
    counts.adapted > 0 && msg('copy.adapted', { count: counts.adapted }),
    counts.special > 0 && msg('copy.special', { count: counts.special }),
    counts.system > 0 && msg('copy.system', { count: counts.system }),
    folders.size > 0 && from.capabilities.hidesDotNames === true && msg('copy.dotNamesHidden'),
  ].filter((sentence) => sentence !== false);
  if (sentences.length > 0) context.notify(msg('sentences', { sentences }));

  const [first] = failures;
  if (!first) return;
  if (folders.size === 0 || failures.length === 1) throw SluiceError.from(first);
  for (const failure of failures.slice(0, LOGGED_FAILURES)) context.log(templateOf(failure));
  throw new SluiceError(
    failures.every(({ code }) => code === 'disk-full') ? 'disk-full' : 'files-failed',
    msg('copy.someFailed', { count: failures.length, first: templateOf(first) }),
    { retryable: failures.some(({ retryable }) => retryable) },
  );
}
