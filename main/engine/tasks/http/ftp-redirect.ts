import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { DIRECT } from '../../../../shared/proxy-address.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import { deferred, onAbort, type Deferred } from '../../../base/async/abort.ts';
import { acceptAddress, openLocation } from '../../backends/open.ts';
import type { Services } from '../../core/services.ts';
import type { HttpRequest, HttpResponse } from '../../http/client.ts';
import { StreamedBody } from '../../http/transport/streamed-body.ts';

function bodyOf(
  read: (signal: AbortSignal) => AsyncIterable<Uint8Array>,
  length: number,
  signal: AbortSignal,
) {
  const abort = new AbortController();
  let resumed: Deferred<void> | undefined;
  const body = new StreamedBody({
    setFlowing(flowing) {
      if (flowing) resumed?.resolve();
      resumed = flowing ? undefined : (resumed ?? deferred());
    },
    abandon() {
      abort.abort();
      resumed?.resolve();
    },
  });
  const stopFollowing = onAbort(signal, (reason) => body.fail(reason));
  async function pump(): Promise<void> {
    let left = length;
    for await (const chunk of read(abort.signal)) {
      body.push(Buffer.from(chunk.buffer, chunk.byteOffset, Math.min(chunk.length, left)));
      if ((left -= chunk.length) <= 0) return;
      await resumed?.promise;
    }
  }
  void pump()
    .then(
      () => body.end(),
      (error: unknown) => body.end(error),
    )
    .finally(stopFollowing);
  return body;
}

/** Reads the FTP file that a web link redirects to, in the form of an answer to that link. */
export async function getOverFtp(
  target: URL,
  range: ByteRange | undefined,
  request: HttpRequest,
  services: Services,
): Promise<HttpResponse> {
  const { access, signal } = request;
  if ((access.proxy ?? DIRECT) !== DIRECT)
    throw new SluiceError('unsupported', msg('download.ftp-proxy'));
  // A user name alone would draw on this computer's saved logins.
  const typed = target.password ? target.href : withoutCredentials(target.href);
  const { text } = await acceptAddress(typed, services, 'borrowed');
  const location = await openLocation(text, services, request);
  const entry = await location.stat('', signal);
  if (entry?.kind !== 'file')
    throw new SluiceError('not-found', msg('download.ftp-missing', { address: text }));
  const { size } = entry;
  const isRange = range !== undefined && range.start < size && location.capabilities.ranges;
  const { start, end } = isRange ? range : { start: 0, end: Infinity };
  const last = Math.min(end, size) - 1;
  const headers = new Map([['last-modified', new Date(entry.mtimeMs).toUTCString()]]);
  if (isRange) headers.set('content-range', `bytes ${start}-${last}/${size}`);
  return {
    status: isRange ? 206 : 200,
    headers,
    cookies: [],
    body: bodyOf(
      (own) => location.read('', start, own),
      end >= size ? Infinity : end - start,
      signal,
    ),
    url: new URL(withoutCredentials(target.href)),
    requestedUrl: request.url,
  };
}
