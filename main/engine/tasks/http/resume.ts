import { hasCode, SluiceError, templateOf, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { fingerprint } from '../../../base/fs/fingerprint.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import type { DownloadCheckpoint, DownloadContext } from './spec.ts';
import { strongEtag } from '../../http/validators.ts';
import { Mismatch } from './mismatch.ts';
import { requireSameSamples, samplesOf, tailOf, type ReadRange } from './sampling.ts';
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
        context.log(
          msg('download.cannot-continue', {
            host: source.host,
            cause: templateOf(toErrorInfo(error)),
          }),
        );
      failures.push(error);
    }
  }
  // A server that refuses every range gives the same errors as a dead link. Starting again tells
  // them apart, and keeps the partial file unless the link works.
  const isSameLink = fingerprint(context.task.spec.urls[0] ?? '') === checkpoint.firstLink;
  if (checkpoint.lacksRanges && isSameLink && hasCode(failures[0], 'forbidden', 'http-status'))
    throw new Mismatch('no-ranges');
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
  const readers: [ReadRange, ReadRange] = [
    (range) => source.read(range, version, signal),
    (range) => part.read(range),
  ];
  const hasStrongEtag = (): boolean => Boolean(source.version && strongEtag(source.version));
  if (gaveValidators && hasStrongEtag()) {
    // Even a strong ETag gets one sample: many servers make it from the size and the second.
    await requireSameSamples(ranges.slice(0, 1).map(tailOf), readers);
    // That request may have shown that the server's ETags mean nothing.
    if (hasStrongEtag()) return;
  }
  await requireSameSamples(samplesOf(ranges), readers);
}

function notTheSameFile({ reason }: Mismatch): SluiceError {
  const key = reason === 'changed' ? 'download.new-link-differs' : 'download.new-link-no-ranges';
  return new SluiceError('source-changed', msg(key));
}
