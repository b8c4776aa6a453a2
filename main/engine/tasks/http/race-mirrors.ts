import { SluiceError } from '../../../../shared/errors.ts';
import { deferred, delay, onAbort } from '../../../base/async/abort.ts';
import { openFile, type OpenFile } from './open-file.ts';
import type { Source } from './source.ts';
import type { DownloadContext } from './spec.ts';

/** Without a checksum only the first link can say which mirror is right, so it gets this long. */
const HEAD_START_MS = 10_000;
const SECOND_CHANCE_MS = 500;

const isRetryable = (error: unknown): boolean => error instanceof SluiceError && error.retryable;

/** A request that has lost the race but goes on. Its holder must abort it. */
export interface PendingAnswer {
  opening: Promise<OpenFile>;
  abort: AbortController;
}

/** Opens all sources at once and keeps the first good answer. If none is, the first link's error. */
export async function raceMirrors(
  sources: Source[],
  { task, signal }: DownloadContext,
  keepFirst: (pending: PendingAnswer) => void,
): Promise<OpenFile> {
  const { spec } = task;
  // Some servers answer any range with an error of their own, or hang up.
  const withRange = task.failures % 2 === 0;
  const [first] = sources;
  if (first && sources.length === 1) return openFile(first, spec, signal, withRange);

  const isVerified = Boolean(spec.checksum ?? spec.pieces);
  const attempts = sources.map((source) => {
    const abort = new AbortController();
    const stopFollowing = onAbort(signal, (reason) => abort.abort(reason));
    const open = (): Promise<OpenFile> => openFile(source, spec, abort.signal, withRange);
    const opening = open().catch(async (error: unknown) => {
      if (source !== first || isVerified || !isRetryable(error)) throw error;
      return delay(SECOND_CHANCE_MS, abort.signal).then(open);
    });
    return { source, abort, stopFollowing, opening };
  });
  const headStart = deferred();
  const timer = setTimeout(headStart.resolve, isVerified ? 0 : HEAD_START_MS);
  attempts[0]?.opening.catch(() => headStart.resolve());

  let winner: OpenFile | undefined;
  try {
    winner = await Promise.any(
      attempts.map(({ opening }, index) =>
        index === 0 ? opening : opening.then((answer) => headStart.promise.then(() => answer)),
      ),
    );
    return winner;
  } catch (error) {
    signal.throwIfAborted();
    const errors = (error as AggregateError).errors as unknown[];
    throw errors.find(isRetryable) ?? errors[0];
  } finally {
    clearTimeout(timer);
    for (const { source, abort, stopFollowing, opening } of attempts) {
      if (source === winner?.source) continue;
      stopFollowing();
      // Its answer can still show that the mirror is stale, and it may be the link's only one.
      if (winner && source === first && !isVerified) keepFirst({ opening, abort });
      else abort.abort();
    }
  }
}
