import { hasCode, messageOf, SluiceError } from '../../../../shared/errors.ts';
import { fingerprint } from '../../../base/fs/fingerprint.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import type { DownloadCheckpoint, DownloadContext } from './spec.ts';
import { Mismatch, strongEtag } from '../../http/validators.ts';
import { requireSameSamples, samplesOf, tailOf } from './sampling.ts';
import type { Source } from './source.ts';

/**
 * Finds a source that still has the file whose start is in `part`, by comparing bytes. Throws a
 * `Mismatch` if the download has to start again.
 */
export async function findResumeSource(
  sources: Source[],
  part: PartFile,
  checkpoint: DownloadCheckpoint,
  context: DownloadContext,
): Promise<Source> {
  if (checkpoint.version.size === null) throw new Mismatch('no-ranges');
  const failures: unknown[] = [];
  for (const source of sources) {
    try {
      await requireSameFile(source, part, checkpoint, context.signal);
      return source;
    } catch (error) {
      context.signal.throwIfAborted();
      const isFirst = source.link === context.task.spec.urls[0];
      if (isFirst && error instanceof Mismatch) {
        if (fingerprint(source.link) !== checkpoint.firstLink) throw notTheSameFile(error);
        if (error.reason === 'changed') throw error;
      }
      if (sources.length > 1)
        context.log(`${source.host} cannot continue the file: ${messageOf(error)}`);
      failures.push(error);
    }
  }
  const passing = failures.find(
    (error) => error instanceof SluiceError && error.retryable && !hasCode(error, 'source-changed'),
  );
  throw passing ?? failures[0];
}

async function requireSameFile(
  source: Source,
  part: PartFile,
  { version, versionLink }: DownloadCheckpoint,
  signal: AbortSignal,
): Promise<void> {
  const gaveValidators = fingerprint(source.link) === versionLink;
  source.version = gaveValidators ? version : undefined;
  const ranges = part.received.list();
  // Even a strong ETag gets one look: many servers make it from the size and the second.
  const samples =
    gaveValidators && strongEtag(version) ? ranges.slice(0, 1).map(tailOf) : samplesOf(ranges);
  await requireSameSamples(samples, [
    (range) => source.read(range, version, signal),
    (range) => part.read(range),
  ]);
}

function notTheSameFile({ reason }: Mismatch): SluiceError {
  const finding =
    reason === 'changed' ? 'leads to a different file' : 'cannot continue a partial download';
  return new SluiceError(
    'source-changed',
    `The new link ${finding}. What was downloaded is kept: give another link, or cancel and download it anew.`,
  );
}
