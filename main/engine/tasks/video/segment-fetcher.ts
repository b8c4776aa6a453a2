import { createDecipheriv } from 'node:crypto';
import { SluiceError } from '../../../../shared/errors.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { contentRangeOf } from '../../http/validators.ts';
import { limitExceeded } from '../../../base/text/limits.ts';
import { readBody } from '../../http/read-body.ts';
import { codingsOf, decodedBody } from '../../http/content-coding.ts';
import type { HttpResponse } from '../../http/client.ts';
import type { HostConnections } from '../../transfer/host-connections.ts';
import { statusError } from '../../http/status.ts';
import { parseLink, percentDecode } from '../../../base/net/url.ts';
import { truncated } from '../../../base/net/errors.ts';
import { hasDamagedStart, recogniseMedia, type Media } from './containers.ts';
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
    throw new SluiceError('bad-response', msg('video.other-range', { host: url.host }));
  }
  if (![200, 201, 203].includes(status)) throw statusError(status, url.host, response);
  if (!range || range.start <= MAX_SKIPPED_BYTES) return range?.start ?? 0;
  throw new SluiceError('bad-response', msg('video.ignores-ranges', { host: url.host }));
}

function hostAndName(link: string): { host: string; name: string } {
  const { host, pathname } = new URL(link);
  return { host, name: pathname.slice(pathname.lastIndexOf('/') + 1) };
}

function keyInLink(link: string): Buffer {
  const data = percentDecode(link.slice(link.indexOf(',') + 1));
  return /^[^,]*;base64,/.test(link) ? Buffer.from(data.toString(), 'base64') : data;
}

/** The server of one playlist. Credentials go only to that playlist's origin. */
export class StreamSource {
  readonly url: URL;
  readonly #hosts: HostConnections;
  readonly #context: HlsContext;
  readonly #keys = new Map<string, Promise<Buffer>>();
  #unread: HttpResponse | undefined;

  /** `answer` is the link's own, if it has been asked for already. */
  constructor(link: string, hosts: HostConnections, context: HlsContext, answer?: HttpResponse) {
    this.url = parseLink(link);
    this.#hosts = hosts;
    this.#context = context;
    this.#unread = answer;
  }

  async playlist(url: URL, parent?: Playlist): Promise<Playlist> {
    const response = this.#unread ?? (await this.#get(url, this.#context.signal));
    this.#unread = undefined;
    const bytes = await readBody(response, 'too-large.playlist', MAX_PLAYLIST_BYTES);
    const text = bytes.toString().replace(/\r\n?/g, '\n');
    const isFramed = ['content-length', 'transfer-encoding'].some((name) =>
      response.headers.has(name),
    );
    return parsePlaylist({ text, url: response.url, isFramed }, parent);
  }

  /** Resolves only with bytes that have proved to be a whole piece of video or sound. */
  async media(piece: Piece, signal: AbortSignal, onArrival?: OnArrival): Promise<Media> {
    const { key } = piece;
    const secret = key && (await this.#key(key.link));
    const received = await this.#receive(piece, signal, onArrival);
    const plain = key && secret ? decrypt(received, secret, key.ivHex) : received;
    const media = plain && recogniseMedia(plain, piece.isInit);
    if (media && !(key && hasDamagedStart(media))) return media;
    const isPage = /^\s*</.test(received.toString('utf8', 0, 64));
    const fault = isPage ? 'is-page' : key ? 'locked' : 'damaged';
    throw new SluiceError('bad-response', msg(`video.segment-${fault}`, hostAndName(piece.link)), {
      retryable: true,
    });
  }

  async #receive({ link, range }: Piece, signal: AbortSignal, onArrival?: OnArrival) {
    const { throttle } = this.#context;
    const wanted = range ? range.end - range.start : Infinity;
    const response = await this.#get(parseLink(link), signal, range);
    let { body } = response;
    try {
      // A segment may not have reached every server of a CDN yet.
      if (response.status === 404)
        throw new SluiceError('not-found', msg('video.segment-missing', hostAndName(link)), {
          retryable: true,
        });
      let skip = bytesToSkip(response, range);
      if ((range ? wanted : Number(response.headers.get('content-length'))) > MAX_SEGMENT_BYTES)
        throw limitExceeded('too-large.segment', MAX_SEGMENT_BYTES);
      body = await decodedBody(response, '');
      const chunks: Buffer[] = [];
      let length = 0;
      await body.consume(async (lent) => {
        const chunk = Buffer.from(lent.subarray(skip, skip + wanted - length));
        skip = Math.max(0, skip - lent.length);
        chunks.push(chunk);
        length += chunk.length;
        if (length > MAX_SEGMENT_BYTES) throw limitExceeded('too-large.segment', MAX_SEGMENT_BYTES);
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
          await this.#get(parseLink(link), this.#context.signal),
          'too-large.key',
          MAX_KEY_ANSWER_BYTES,
        );
    if (key.length === KEY_BYTES) return key;
    throw new SluiceError(
      'bad-response',
      msg('video.bad-key', { bytes: key.length, expected: KEY_BYTES }),
    );
  }

  #get(url: URL, signal: AbortSignal, range?: ByteRange): Promise<HttpResponse> {
    const { task, stallTimeoutMs } = this.#context;
    return this.#hosts.get({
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
