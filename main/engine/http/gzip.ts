import { Transform, type TransformCallback } from 'node:stream';
import { finished } from 'node:stream/promises';
import zlib from 'node:zlib';

const FIXED_HEADER_BYTES = 10;
const MAX_HEADER_BYTES = 128 << 10;
const TRAILER_BYTES = 8;
/** Enough for a line break, a comment or a script's warning. More may be part of the file. */
const MAX_JUNK_BYTES = 16 << 10;
const [HAS_CRC, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];
const NOTHING = Buffer.alloc(0);

export const startsGzip = (bytes: Buffer): boolean =>
  bytes[0] === 0x1f && (bytes[1] ?? 0x8b) === 0x8b;

/** RFC 1952, 2.3. Undefined until the whole header is there. */
function headerLength(bytes: Buffer): number | undefined {
  if (bytes.length < FIXED_HEADER_BYTES + 2) return undefined;
  const flags = bytes.readUInt8(3);
  if (bytes[2] !== 8 || flags >= 32) throw new Error('Unknown gzip method or flags');
  let at = FIXED_HEADER_BYTES;
  if (flags & HAS_EXTRA) at += 2 + bytes.readUInt16LE(at);
  for (const text of [HAS_NAME, HAS_COMMENT]) {
    if (flags & text && (at = bytes.indexOf(0, at) + 1) === 0) return undefined;
  }
  if (flags & HAS_CRC) at += 2;
  return at <= bytes.length ? at : undefined;
}

/**
 * Decodes gzip members and ignores junk after the last, as browsers do. zlib's own decoder fails
 * on such junk, and drops the end of the content with it.
 */
export class GzipDecoder extends Transform {
  #expects: 'header' | 'content' | 'trailer' | 'junk' = 'header';
  #held: Buffer = NOTHING;
  #inflate: zlib.InflateRaw | undefined;
  #crc = 0;
  #length = 0;
  #junkBytes = 0;

  override _transform(chunk: Buffer, _: string, done: TransformCallback): void {
    this.#decode(chunk).then(() => done(), done);
  }

  override _flush(done: TransformCallback): void {
    const isWhole = this.#expects === 'junk' || (this.#expects === 'header' && !this.#held.length);
    done(isWhole ? null : new Error('The gzip stream is cut short'));
  }

  override _read(size: number): void {
    this.#inflate?.resume();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#inflate?.destroy();
    done(error);
  }

  async #decode(chunk: Buffer): Promise<void> {
    let rest = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    while (rest.length > 0 && !this.destroyed) {
      const used = await this.#step(rest);
      if (used === undefined) break;
      rest = rest.subarray(used);
    }
    if (rest.length > MAX_HEADER_BYTES) throw new Error('The gzip header has no end');
    this.#held = rest;
  }

  /** Returns how many bytes it used, or undefined if it needs more. */
  async #step(bytes: Buffer): Promise<number | undefined> {
    switch (this.#expects) {
      case 'header': {
        const length = startsGzip(bytes) ? headerLength(bytes) : 0;
        if (length !== undefined) this.#expects = length === 0 ? 'junk' : 'content';
        return length;
      }
      case 'content':
        return this.#inflateSome(bytes);
      case 'trailer':
        if (bytes.length < TRAILER_BYTES) return undefined;
        if (bytes.readUInt32LE(0) !== this.#crc || bytes.readUInt32LE(4) !== this.#length % 2 ** 32)
          throw new Error('The gzip checksum does not match');
        [this.#expects, this.#crc, this.#length] = ['header', 0, 0];
        return TRAILER_BYTES;
      case 'junk':
        // Zeros are padding.
        for (const byte of bytes) if (byte !== 0) this.#junkBytes++;
        if (this.#junkBytes > MAX_JUNK_BYTES) throw new Error('Data follows the gzip stream');
        return bytes.length;
    }
  }

  async #inflateSome(bytes: Buffer): Promise<number> {
    const inflate = (this.#inflate ??= this.#createInflate());
    const before = inflate.bytesWritten;
    await new Promise((resolve) => inflate.write(bytes, resolve));
    const used = inflate.bytesWritten - before;
    if (used < bytes.length) {
      await finished(inflate, { writable: false });
      inflate.destroy();
      [this.#expects, this.#inflate] = ['trailer', undefined];
    }
    return used;
  }

  #createInflate(): zlib.InflateRaw {
    const inflate = zlib.createInflateRaw();
    inflate.on('error', (error) => this.destroy(error));
    return inflate.on('data', (content: Buffer) => {
      this.#crc = zlib.crc32(content, this.#crc);
      this.#length += content.length;
      if (!this.push(content)) inflate.pause();
    });
  }
}
