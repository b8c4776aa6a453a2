import { isUtf8 } from 'node:buffer';
import type { Duplex } from 'node:stream';
import zlib from 'node:zlib';
import { GzipDecoder, startsGzip } from './gzip.ts';

/** A sample expands to this at most while it is tried. */
const MAX_TRIAL_BYTES = 8 << 20;
const BROTLI_HEADER_BYTES = 32;

export interface Coding {
  /** Whether a body that starts so is in this coding. Servers also label bodies that are not. */
  starts(sample: Buffer): boolean;
  createDecoder(sample: Buffer): Duplex | Promise<Duplex>;
  /** How a file is known that is stored in this format. */
  archive: { name: RegExp; type: RegExp };
  /** Without a signature, only its ending with the body shows that it was this format. */
  lacksSignature?: (sample: Buffer) => boolean;
}

type Trial = (sample: Buffer, options: object) => unknown;

/** Whether all of a sample can be the start of a stream. */
function decodes(trial: Trial, finishFlush: number, sample: Buffer): boolean {
  try {
    const options = { finishFlush, maxOutputLength: MAX_TRIAL_BYTES, info: true };
    const { engine } = trial(sample, options) as { engine: zlib.Zlib };
    return engine.bytesWritten === sample.length;
  } catch (error) {
    return error instanceof RangeError;
  }
}

function isText(sample: Buffer): boolean {
  const whole = sample.subarray(0, sample.findLastIndex((byte) => byte < 0x80) + 1);
  return whole.length > 0 && isUtf8(whole) && !/[^\P{Cc}\t\r\n]/u.test(whole.toString());
}

/** Some servers leave out the zlib wrapper that the name `deflate` stands for. */
function hasZlibWrapper(sample: Buffer): boolean {
  return (
    sample.length >= 2 && sample.readUInt16BE() % 31 === 0 && (sample.readUInt8() & 0x8f) === 8
  );
}

const gzip: Coding = {
  starts: startsGzip,
  createDecoder: () => new GzipDecoder(),
  archive: {
    name: /\.(gz|gzip|tgz|taz|tpz|svgz|emz|wmz|bgz|dz|crate)$/i,
    type: /^application\/(x-)?(gzip|gunzip|tgz|gtar-compressed|compressed-tar|tar[+-]gz)|[+.]gzip$/,
  },
};

const deflate: Coding = {
  starts: (sample) =>
    hasZlibWrapper(sample) ||
    (!isText(sample) && decodes(zlib.inflateRawSync, zlib.constants.Z_SYNC_FLUSH, sample)),
  createDecoder: (sample) =>
    hasZlibWrapper(sample) ? zlib.createInflate() : zlib.createInflateRaw(),
  archive: { name: /\.(zz|zlib)$/i, type: /^application\/zlib$/ },
  lacksSignature: (sample) => !hasZlibWrapper(sample),
};

const brotli: Coding = {
  // A fault further on is damage, which must fail the download instead of saving coded bytes.
  starts: (sample) =>
    !isText(sample) &&
    decodes(
      zlib.brotliDecompressSync,
      zlib.constants.BROTLI_OPERATION_FLUSH,
      sample.subarray(0, BROTLI_HEADER_BYTES),
    ),
  createDecoder: () => zlib.createBrotliDecompress(),
  archive: { name: /\.br$/i, type: /^application\/(x-)?(br|brotli)$/ },
  lacksSignature: () => true,
};

const zstd: Coding = {
  starts: (sample) => /^(28b52ffd|5.2a4d18)/.test(sample.toString('hex', 0, 4)),
  createDecoder: async () => (await import('./zstd.ts')).createZstdDecoder(),
  archive: { name: /\.(zst|zstd|tzst)$/i, type: /^application\/(x-)?zstd|[+.]zstd$/ },
};

/** Servers that say `deflate` have been known to send gzip. */
export function codingNamed(name: string, sample: Buffer): Coding {
  if (name === 'br') return brotli;
  if (name === 'zstd') return zstd;
  return name === 'deflate' && !gzip.starts(sample) ? deflate : gzip;
}
