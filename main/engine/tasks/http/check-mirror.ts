import { ignore, onAbort, withChildSignal } from '../../../base/async/abort.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import { truncated } from '../../../base/net/errors.ts';
import type { Validators } from '../../http/validators.ts';
import { isSubstitute, substituteError } from './content-check.ts';
import { Mismatch } from './mismatch.ts';
import { asDecodedResponse, openFile, type OpenFile } from './open-file.ts';
import type { PendingAnswer } from './race-mirrors.ts';
import { requireSameSamples, samplesOfFile } from './sampling.ts';
import type { Source } from './source.ts';
import type { DownloadContext } from './spec.ts';

/** How long a finished file waits for the first link to begin an answer. */
const ANSWER_WAIT_MS = 20_000;
/** Where ranges work, the rest of the file is only sampled. */
const COMPARED_BYTES = 1 << 20;

/** A whole file that came from a mirror. */
interface MirroredFile {
  part: PartFile;
  version: Validators;
}

/**
 * Compares a mirror's file with the first link's. Returns false if that link gives no file, and
 * throws a `Mismatch` if it gives another. `pending` is its request from the download's start.
 */
export async function checkAgainstLink(
  link: Source,
  mirrored: MirroredFile,
  pending: PendingAnswer | undefined,
  context: DownloadContext,
): Promise<boolean> {
  const isSame = await withChildSignal(context.signal, (signal) => {
    const fresh = new AbortController();
    onAbort(signal, (reason) => fresh.abort(reason));
    const opening = openFile(link, context.task.spec, fresh.signal);
    const answers = [{ opening, abort: fresh }, ...(pending ? [pending] : [])];
    const verdicts = answers.map(async ({ opening, abort }) => {
      const timer = setTimeout(() => abort.abort(), ANSWER_WAIT_MS);
      onAbort(signal, (reason) => abort.abort(reason));
      const file = await opening.finally(() => clearTimeout(timer));
      return holdsSameBytes(file, mirrored, context, signal).finally(() => file.body.close());
    });
    return Promise.any(verdicts).catch(ignore);
  });
  context.signal.throwIfAborted();
  if (isSame === false) throw new Mismatch('wrong-mirror');
  return isSame === true;
}

async function holdsSameBytes(
  file: OpenFile,
  { part, version }: MirroredFile,
  { throttle }: DownloadContext,
  signal: AbortSignal,
): Promise<boolean> {
  const { source, body, acceptsRanges } = file;
  const size = part.received.bytes;
  if (await isSubstitute({ ...version, size }, file.version, asDecodedResponse(file)))
    throw substituteError();
  if ((file.size ?? size) !== size) return false;

  const isSampled = acceptsRanges && file.size !== null;
  const compared = { bytes: 0, differs: false };
  await body.consume(async (lent) => {
    const chunk = Buffer.from(lent);
    const range = { start: compared.bytes, end: (compared.bytes += chunk.length) };
    compared.differs = range.end > size || !chunk.equals(await part.read(range));
    if (compared.differs || (isSampled && compared.bytes >= COMPARED_BYTES)) body.close();
    for (let owed = chunk.length; owed > 0;) owed -= await throttle.take(owed, signal);
  });
  signal.throwIfAborted();
  if (compared.differs) return false;
  if (compared.bytes === size) return true;
  if (!isSampled) {
    // An answer that only its connection's end delimits may have been cut.
    if (file.size === null && file.response.headers.has('transfer-encoding')) return false;
    throw truncated(source.host);
  }
  return requireSameSamples(samplesOfFile(size), [
    (range) => source.read(range, file.version, signal),
    (range) => part.read(range),
  ]).then(
    () => true,
    (error: unknown) => {
      if (error instanceof Mismatch && error.reason === 'changed') return false;
      throw error;
    },
  );
}
