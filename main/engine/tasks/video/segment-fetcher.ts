import { createDecipheriv } from 'node:crypto';
import { SluiceError } from '../../../../shared/errors.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import { contentRangeOf } from '../../http/validators.ts';
import { tooLarge } from '../../../base/text/limits.ts';
import { readBody } from '../../http/read-body.ts';
import { codingsOf, decodedBody } from '../../http/content-coding.ts';
import type { HttpClient, HttpResponse } from '../../http/client.ts';
import { statusError } from '../../http/status.ts';
import { percentDecode } from '../../../base/net/url.ts';
import { truncated } from '../../../base/net/errors.ts';
import { recogniseMedia, type Media } from './containers.ts';
import type { HlsContext } from './spec.ts';
import type { Piece } from './hls/segments.ts';
import { MAX_PLAYLIST_BYTES, parsePlaylist, type Playlist } from './hls/playlist.ts';

const MAX_SEGMENT_BYTES = 256 << 20;
const KEY_BYTES = 16;
const MAX_KEY_ANSWER_BYTES = 1 << 20;
/** A server that ignores ranges sends all that lies before each segment again. */
const MAX_SKIPPED_BYTES = 32 << 20;

/** Told of each chunk that is kept. A promise holds back the next one. */
export type OnArrival = (bytes: number) => Promise<void> | undefined;

/** How much of an answer comes before the bytes that were asked for. */
function bytesToSkip(response: HttpResponse, range: ByteRange | undefined): number {
  const { status, url } = response;
  if (range && status === 206) {
    if (contentRangeOf(response)?.start === range.start && codingsOf(response).length === 0)
      return 0;
    throw new SluiceError('bad-response', `${url.host} sent another part than was asked for.`);
  }
  if (status !== 200 && status !== 203) throw statusError(status, url.host, response);
  if (!range || range.start <= MAX_SKIPPED_BYTES) return range?.start ?? 0;
  throw new SluiceError('bad-response', `${url.host} ignores the ranges that its playlist uses.`);
}

function keyInLink(link: string): Buffer {
  const data = percentDecode(link.slice(link.indexOf(',') + 1));
  return /^[^,]*;base64,/.test(link) ? Buffer.from(data.toString(), 'base64') : data;
}

/** The server of one playlist. Credentials go only to that playlist's origin. */
export class StreamSource {
  readonly url: URL;
  readonly #http: HttpClient;
  readonly #context: HlsContext;
  readonly #keys = new Map<string, Promise<Buffer>>();

  constructor(link: string, http: HttpClient, context: HlsContext) {
    this.url = new URL(link);
    this.#http = http;
    this.#context = context;
  }

  async playlist(url: URL, parent?: Playlist): Promise<Playlist> {
    const response = await this.#get(url, this.#context.signal);
    const bytes = await readBody(response, 'A playlist', MAX_PLAYLIST_BYTES);
    return parsePlaylist(bytes.toString().replace(/\r\n?/g, '\n'), response.url, parent);
  }

  /** Resolves only with bytes that have proved to be a whole piece of video or sound. */
  async media(piece: Piece, signal: AbortSignal, onArrival?: OnArrival): Promise<Media> {
    const { key } = piece;
    const secret = key && (await this.#key(key.link));
    const received = await this.#receive(piece, signal, onArrival);
    const plain = key && secret ? decrypt(received, secret, key.ivHex) : received;
    const media = plain && recogniseMedia(plain, piece.isInit);
    if (media) return media;
    const { host, pathname } = new URL(piece.link);
    const finding = /^\s*</.test(received.toString('utf8', 0, 64))
      ? 'a web page'
      : `something that is not ${key ? 'video that its key unlocks' : 'whole video or sound'}`;
    const name = pathname.slice(pathname.lastIndexOf('/') + 1);
    throw new SluiceError('bad-response', `${host} sent ${finding} for the segment ${name}.`, {
      retryable: true,
    });
  }

  async #receive({ link, range }: Piece, signal: AbortSignal, onArrival?: OnArrival) {
    const { throttle } = this.#context;
    const wanted = range ? range.end - range.start : Infinity;
    const response = await this.#get(new URL(link), signal, range);
    let { body } = response;
    try {
      let skip = bytesToSkip(response, range);
      if ((range ? wanted : Number(response.headers.get('content-length'))) > MAX_SEGMENT_BYTES)
        throw tooLarge('A segment', MAX_SEGMENT_BYTES);
      body = await decodedBody(response, '');
      const chunks: Buffer[] = [];
      let length = 0;
      await body.consume(async (lent) => {
        const chunk = Buffer.from(lent.subarray(skip, skip + wanted - length));
        skip = Math.max(0, skip - lent.length);
        chunks.push(chunk);
        length += chunk.length;
        if (length > MAX_SEGMENT_BYTES) throw tooLarge('A segment', MAX_SEGMENT_BYTES);
        for (let owed = lent.length; owed > 0;) owed -= await throttle.take(owed, signal);
        await onArrival?.(chunk.length);
        if (length === wanted && contentRangeOf(response)?.end !== range?.end) body.close();
      });
      if (range && length < wanted) throw truncated(response.url.host);
      return Buffer.concat(chunks);
    } finally {
      body.close();
    }
  }

  #key(link: string): Promise<Buffer> {
    let key = this.#keys.get(link);
    if (!key) {
      this.#keys.set(link, (key = this.#fetchKey(link)));
      key.catch(() => this.#keys.delete(link));
    }
    return key;
  }

  async #fetchKey(link: string): Promise<Buffer> {
    const key = link.startsWith('data:')
      ? keyInLink(link)
      : await readBody(
          await this.#get(new URL(link), this.#context.signal),
          'A key',
          MAX_KEY_ANSWER_BYTES,
        );
    if (key.length === KEY_BYTES) return key;
    throw new SluiceError(
      'bad-response',
      `The video's key has ${key.length} bytes instead of ${KEY_BYTES}. It may need a sign-in.`,
    );
  }

  #get(url: URL, signal: AbortSignal, range?: ByteRange): Promise<HttpResponse> {
    const { task, stallTimeoutMs } = this.#context;
    return this.#http.get({
      url,
      trusted: new URL(task.spec.urls[0] ?? this.url),
      access: task.spec,
      protocolHeaders: range ? [['Range', `bytes=${range.start}-${range.end - 1}`]] : [],
      signal,
      stallTimeoutMs,
    });
  }
}

/** Undefined if the padding shows that the key or the bytes are wrong. */
function decrypt(bytes: Buffer, key: Buffer, ivHex: string): Buffer | undefined {
  try {
    const decipher = createDecipheriv('aes-128-cbc', key, Buffer.from(ivHex, 'hex'));
    return Buffer.concat([decipher.update(bytes), decipher.final()]);
  } catch {
    return undefined;
  }
}
