import type { Duplex } from 'node:stream';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { deferred, ignore } from '../../base/async/abort.ts';
import type { Body, HttpResponse, ResponseHead } from '../../base/net/http-message.ts';
import type { Coding } from './codings.ts';
import { mediaTypeOf, nameInLink, offeredName } from './file-name.ts';
import { StreamedBody } from './transport/streamed-body.ts';

const KNOWN_CODINGS = ['gzip', 'x-gzip', 'deflate', 'br', 'zstd'];
/** As many as curl undoes. */
const MAX_CODINGS = 5;
const SAMPLE_BYTES = 4096;
/** zstd gives nothing before its first block is whole. */
const FIRST_BLOCK_BYTES = 129 << 10;

/** Outermost first. Browsers pass over values that are no coding, such as `UTF-8`. */
export function codingsOf({ headers }: ResponseHead): string[] {
  const listed = headers.get('content-encoding')?.toLowerCase().split(',') ?? [];
  return listed
    .map((coding) => coding.trim())
    .filter((coding) => KNOWN_CODINGS.includes(coding))
    .reverse();
}

/**
 * The bytes of the file that is to be saved as `name`. Without a name they are to be read, and
 * even an archive is unpacked. Returns the body itself if it is not coded.
 */
export async function decodedBody(response: HttpResponse, name: string): Promise<Body> {
  let { body } = response;
  const labels = codingsOf(response);
  if (labels.length === 0) return body;
  try {
    if (labels.length > MAX_CODINGS)
      throw new SluiceError('bad-response', msg('http.tooManyCodings', { max: MAX_CODINGS }));
    const { codingNamed } = await import('./codings.ts');
    for (const label of labels) {
      const start = await body.peek(SAMPLE_BYTES);
      const sample = start.subarray(0, SAMPLE_BYTES);
      const coding = codingNamed(label, sample);
      if (sample.length === 0 || !coding.starts(sample)) continue;
      // Servers often label a stored .gz file as gzip-coded. It is only if a gzip is left inside.
      const isArchive = name !== '' && isStoredAs(coding, response, name);
      if (isArchive && !(await isCodedTwice(body, coding))) continue;
      body = decodeThrough(
        body,
        await coding.createDecoder(sample),
        coding.lacksSignature?.(sample),
      );
    }
    return body;
  } catch (error) {
    body.close();
    throw error;
  }
}

/** The server's own names count, so that saving under another name never changes the bytes. */
function isStoredAs({ archive }: Coding, response: HttpResponse, name: string): boolean {
  const offered = offeredName(response);
  const names = offered ? [offered] : [response.url, response.requestedUrl].map(nameInLink);
  return (
    [name, ...names].some((each) => archive.name.test(each)) ||
    archive.type.test(mediaTypeOf(response))
  );
}

async function isCodedTwice(body: Body, coding: Coding): Promise<boolean> {
  const start = await body.peek(FIRST_BLOCK_BYTES);
  if (coding.lacksSignature?.(start)) return false;
  const decoder = await coding.createDecoder(start);
  const first = deferred<Buffer | undefined>();
  decoder.once('data', first.resolve).on('error', ignore);
  decoder.on('close', () => first.resolve(undefined)).end(start);
  const inner = await first.promise;
  decoder.destroy();
  return inner !== undefined && !coding.lacksSignature?.(inner) && coding.starts(inner);
}

function decodeThrough(coded: Body, decoder: Duplex, mustUseAll = false): Body {
  let written = deferred();
  let codedBytes = 0;
  const plain = new StreamedBody({
    setFlowing: (flowing) => (flowing ? decoder.resume() : decoder.pause()),
    abandon: () => {
      coded.close();
      decoder.destroy();
    },
  });
  const fail = (cause?: unknown): void =>
    plain.fail(
      cause instanceof SluiceError
        ? cause
        : new SluiceError('truncated', msg('http.codingDamaged'), { retryable: true, cause }),
    );
  decoder.on('data', (chunk: Buffer) => plain.push(chunk));
  decoder.on('end', () => {
    if (mustUseAll && 'bytesWritten' in decoder && decoder.bytesWritten !== codedBytes) fail();
    else plain.end();
    coded.close();
  });
  decoder.on('close', () => written.resolve());
  decoder.on('error', fail);
  coded
    .consume((chunk) => {
      const { resolve, promise } = (written = deferred());
      codedBytes += chunk.length;
      decoder.write(Buffer.from(chunk), () => resolve());
      return promise;
    })
    .then(
      () => decoder.destroyed || decoder.end(),
      (error: unknown) => plain.fail(error),
    );
  return plain;
}
