import { SluiceError } from '../../../../shared/errors.ts';
import { deferred, onAbort } from '../../../base/async/abort.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import type { Opening, Source } from './source.ts';

/** Without a checksum only the first link can say which mirror is right, so it gets this long. */
const HEAD_START_MS = 1500;

async function openExpected(
  source: Source,
  { size }: DownloadSpec,
  signal: AbortSignal,
): Promise<Opening> {
  const opening = await source.open(signal);
  if (size === undefined || (opening.version.size ?? size) === size) return opening;
  opening.body.close();
  throw new SluiceError(
    'source-changed',
    `${source.host} has a file of ${opening.version.size} bytes, not the expected ${size}.`,
  );
}

/** Opens all sources at once and keeps the first good answer. If none is, the first link's error. */
export async function raceMirrors(
  sources: Source[],
  spec: DownloadSpec,
  signal: AbortSignal,
): Promise<Opening> {
  const [first] = sources;
  if (first && sources.length === 1) return openExpected(first, spec, signal);

  const attempts = sources.map((source) => {
    const abort = new AbortController();
    const stopFollowing = onAbort(signal, (reason) => abort.abort(reason));
    return { source, abort, stopFollowing, opening: openExpected(source, spec, abort.signal) };
  });
  const headStart = deferred();
  const timer = setTimeout(headStart.resolve, spec.checksum || spec.pieces ? 0 : HEAD_START_MS);
  attempts[0]?.opening.catch(() => headStart.resolve());

  let winner: Opening | undefined;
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
    throw errors.find((each) => each instanceof SluiceError && each.retryable) ?? errors[0];
  } finally {
    clearTimeout(timer);
    for (const { source, abort, stopFollowing } of attempts) {
      if (source === winner?.source) continue;
      stopFollowing();
      abort.abort();
    }
  }
}
