import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { EngineClient } from '../../../shared/api/index.ts';
import { hasCode, SluiceError, templateOf, toErrorInfo } from '../../../shared/errors.ts';
import { isPlaylistName } from '../../../shared/link-forms.ts';
import { inEnglish, msg, type Message } from '../../../shared/messages/message.ts';
import { unlessAborted } from '../../base/async/abort.ts';
import type { downloadOptions } from '../download-links.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import type { GatheredLinks } from '../link-list.ts';
import type { OptionValues } from '../options.ts';
import { warn } from '../output/streams.ts';
import { withEngine } from '../with-engine.ts';
import { PipeDownload, type PipeRequest } from './pipe-download.ts';
import type { StreamTarget } from './stream-target.ts';

type Options = OptionValues<typeof downloadOptions>;

function requestFor(
  { items, problems }: GatheredLinks,
  access: AccessRequest,
  options: Options,
  target: StreamTarget,
): PipeRequest {
  const [[item], [problem]] = [items, problems];
  if (problem) throw SluiceError.from(problem.error);
  if (!item) throw new SluiceError('invalid-input', msg('download.stream-no-link'));
  const { url, as, checksum, foreign, headers = [] } = item;
  if (/^(?:s?ftp|ftps|davs?|s3|rclone):/i.test(url))
    throw new SluiceError('unsupported', msg('download.stream-web-only'));
  if (as === 'hls' || (as !== 'file' && isPlaylistName(url)))
    throw new SluiceError('unsupported', msg('download.stream-playlist'));
  const scoped = foreign
    ? { ...access, login: undefined, clientCertificate: undefined, headers }
    : { ...access, headers: [...(access.headers ?? []), ...headers] };
  return {
    open: { url, access: scoped, as, stallTimeoutMs: options.timeout },
    target,
    checksum,
    retries: options.retries,
    retryWaitMs: options['retry-wait'],
    speedLimit: options.limit ?? 0,
    onRetry({ template: cause }) {
      if (!options.quiet) warn(inEnglish(msg('download.stream-retry', { cause })));
    },
  };
}

/** `sluice get -o -`. Bytes that have gone out cannot be taken back, so a failure says how many. */
export function getToStdout(
  gather: (engine: EngineClient) => Promise<GatheredLinks>,
  access: AccessRequest,
  options: Options,
  target: StreamTarget,
): Promise<ExitStatus> {
  return withEngine(async (engine) => {
    const interrupt = catchInterrupt();
    let download: PipeDownload | undefined;
    try {
      const links = await unlessAborted(gather(engine), interrupt);
      download = new PipeDownload(engine, requestFor(links, access, options, target), interrupt);
      await download.run();
      return EXIT.done;
    } catch (error) {
      const bytes = target === 'stdout' ? (download?.bytesWritten ?? 0) : 0;
      const incomplete = (cause: Message): void =>
        warn(inEnglish(msg('download.stream-incomplete', { cause, bytes })));
      if (interrupt.aborted) {
        if (bytes > 0) incomplete(msg('download.stream-interrupted'));
        return EXIT.interrupted;
      }
      if (bytes === 0 || hasCode(error, 'checksum-mismatch')) throw error;
      incomplete(templateOf(toErrorInfo(error)));
      return EXIT.failed;
    }
  });
}
