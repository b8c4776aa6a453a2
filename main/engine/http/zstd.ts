import { Duplex } from 'node:stream';
import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';

// Node 20 has no zstd, and one decoder for all versions behaves the same everywhere. The library
// decodes blocks. This walks the frames (RFC 8878), to bound its memory and verify the checksums.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const MAX_BLOCK_BYTES = 128 << 10;
/** Four times what RFC 9659 allows on the web, and as far as the library can look back. */
const MAX_WINDOW_BYTES = 32 << 20;
const RLE_BLOCK = 1;

class ByteReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #held: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async has(length: number): Promise<boolean> {
    while (this.#held.length < length) {
      const next = await this.#chunks.next();
      if (next.done) return false;
      this.#held = Buffer.concat([this.#held, next.value]);
    }
    return true;
  }

  async read(length: number): Promise<Buffer> {
    if (!(await this.has(length))) throw new Error('The frame is cut short.');
    const bytes = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(length);
    return bytes;
  }
}

export function createZstdDecoder(): Duplex {
  return Duplex.from(async function* (chunks: AsyncIterable<Buffer>) {
    const input = new ByteReader(chunks);
    const hashes = await xxhash();
    const slice = new TimeSlice();
    while (await input.has(1)) {
      const magic = await input.read(4);
      if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) {
        let left = (await input.read(4)).readUInt32LE();
        while (left > 0) left -= (await input.read(Math.min(left, MAX_BLOCK_BYTES))).length;
        continue;
      }
      for await (const block of decodeFrame(magic, input, hashes)) {
        if (block.length > 0) yield Buffer.from(block.buffer, block.byteOffset, block.length);
        if (slice.isOver) await slice.next();
      }
    }
  });
}

async function* decodeFrame(
  magic: Buffer,
  input: ByteReader,
  hashes: XXHashAPI,
): AsyncGenerator<Uint8Array> {
  const { header, size, hasChecksum } = await readFrameHeader(magic, input);
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  const hash = hashes.create64();
  let decodedBytes = 0;
  let checksum: Buffer = Buffer.alloc(0);
  decoder.push(header);
  for (let isLast = false; !isLast;) {
    const blockHeader = await input.read(3);
    const fields = blockHeader.readUIntLE(0, 3);
    if (fields >> 3 > MAX_BLOCK_BYTES) throw new Error('A block is too large.');
    const content = await input.read(((fields >> 1) & 3) === RLE_BLOCK ? 1 : fields >> 3);
    isLast = (fields & 1) === 1;
    if (isLast && hasChecksum) checksum = await input.read(4);
    decoder.push(Buffer.concat([blockHeader, content, checksum]), isLast);
    for (const block of blocks.splice(0)) {
      decodedBytes += block.length;
      if (hasChecksum) hash.update(block);
      yield block;
    }
  }
  const isIntact =
    !hasChecksum || BigInt(checksum.readUInt32LE()) === (hash.digest() & 0xffffffffn);
  if (!isIntact || (size ?? decodedBytes) !== decodedBytes) throw new Error('A frame is damaged.');
}

async function readFrameHeader(
  magic: Buffer,
  input: ByteReader,
): Promise<{ header: Buffer; size: number | undefined; hasChecksum: boolean }> {
  if (magic.readUInt32LE() !== FRAME_MAGIC) throw new Error('No frame starts here.');
  const descriptor = await input.read(1);
  const flags = descriptor.readUInt8();
  const isSingleSegment = (flags & 0x20) !== 0;
  const window = await input.read(isSingleSegment ? 0 : 1);
  const dictionary = await input.read([0, 1, 2, 4][flags & 3] ?? 0);
  if (dictionary.some(Boolean)) throw new Error('The frame needs a dictionary.');
  const sizeField = await input.read([Number(isSingleSegment), 2, 4, 8][flags >> 6] ?? 0);
  const stated = sizeField.reduceRight((sum, byte) => sum * 256 + byte, 0);
  const size = sizeField.length === 0 ? undefined : stated + (sizeField.length === 2 ? 256 : 0);
  const [code] = window;
  const windowBytes = code === undefined ? size : 2 ** (10 + (code >> 3)) * (1 + (code & 7) / 8);
  if ((windowBytes ?? 0) > MAX_WINDOW_BYTES)
    throw new SluiceError('unsupported', msg('http.zstdWindow', { max: MAX_WINDOW_BYTES }));
  const header = Buffer.concat([magic, descriptor, window, dictionary, sizeField]);
  return { header, size, hasChecksum: (flags & 4) !== 0 };
}
