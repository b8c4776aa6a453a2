import type { Transform } from 'node:stream';
import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { deferred } from '../../base/async/abort.ts';
import type { Body, ResponseHead } from '../../base/net/http-message.ts';
import { StreamedBody } from './transport/streamed-body.ts';

type Zlib = typeof import('node:zlib');

const GZIP_NAME = /\.(gz|tgz|svgz)$/i;
const GZIP_CODINGS = ['gzip', 'x-gzip'];
const KNOWN_CODINGS = [...GZIP_CODINGS, 'deflate', 'br', 'zstd'];

/** Outermost first. Browsers pass over values that are no coding, such as `UTF-8`. */
export function codingsOf({ headers }: ResponseHead): string[] {
  const listed = headers.get('content-encoding')?.toLowerCase().split(',') ?? [];
  return listed
    .map((coding) => coding.trim())
    .filter((coding) => KNOWN_CODINGS.includes(coding))
    .reverse();
}

/** The bytes that a browser would save under `name`. Returns the body itself if it is not coded. */
export async function decodedBody(
  response: ResponseHead & { body: Body },
  name: string,
): Promise<Body> {
  let { body } = response;
  for (const coding of codingsOf(response)) {
    const zlib = await import('node:zlib');
    const start = await body.peek(4096);
    if (start.length === 0) break;
    // Servers often label a stored .gz file as gzip-coded. It is only if a gzip is left inside.
    if (GZIP_CODINGS.includes(coding) && GZIP_NAME.test(name) && !holdsGzip(start, zlib)) break;
    body = decodeThrough(body, createDecoder(coding, start, zlib, body));
  }
  return body;
}

function holdsGzip(start: Buffer, zlib: Zlib): boolean {
  try {
    const inner = zlib.gunzipSync(start.subarray(0, 4096), {
      finishFlush: zlib.constants.Z_SYNC_FLUSH,
    });
    return inner[0] === 0x1f && inner[1] === 0x8b;
  } catch {
    return false;
  }
}

function createDecoder(coding: string, start: Buffer, zlib: Zlib, body: Body): Transform {
  if (GZIP_CODINGS.includes(coding)) return zlib.createGunzip();
  if (coding === 'br') return zlib.createBrotliDecompress();
  if (coding === 'deflate') {
    // Some servers leave out the zlib wrapper that the name stands for.
    const wrapped =
      start.length >= 2 && start.readUInt16BE(0) % 31 === 0 && (start.readUInt8(0) & 0x0f) === 8;
    return wrapped ? zlib.createInflate() : zlib.createInflateRaw();
  }
  body.close();
  throw new SluiceError(
    'unsupported',
    `The server compressed the file with ${coding}, though asked not to.`,
  );
}

function decodeThrough(coded: Body, decoder: Transform): Body {
  let written = deferred();
  const plain = new StreamedBody({
    setFlowing: (flowing) => (flowing ? decoder.resume() : decoder.pause()),
    abandon: () => {
      coded.close();
      decoder.destroy();
    },
  });
  decoder.on('data', (chunk: Buffer) => plain.push(chunk));
  decoder.on('end', () => {
    plain.end();
    coded.close();
  });
  decoder.on('close', () => written.resolve());
  decoder.on('error', (error) => {
    const message = `The compressed transfer is cut short or damaged (${messageOf(error)}).`;
    plain.fail(new SluiceError('truncated', message, { retryable: true }));
  });
  coded
    .consume((chunk) => {
      const { resolve, promise } = (written = deferred());
      decoder.write(Buffer.from(chunk), () => resolve());
      return promise;
    })
    .then(
      () => decoder.destroyed || decoder.end(),
      (error: unknown) => plain.fail(error),
    );
  return plain;
}
