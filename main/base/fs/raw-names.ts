import { isUtf8 } from 'node:buffer';

// On Linux a name is any bytes, and old archives leave Latin-1 ones. Each byte that is not UTF-8
// is held as a lone surrogate from U+DC80 up, which no real text has, so that it can be put back.

const STRAY_BYTE = /([\udc80-\udcff])/u;

export function nameFromBytes(bytes: Buffer): string {
  let name = '';
  for (let start = 0; start < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(start, start + count)));
    name += length
      ? bytes.toString('utf8', start, start + length)
      : String.fromCharCode(0xdc00 + bytes.readUInt8(start));
    start += length ?? 1;
  }
  return name;
}

/** What to hand to a file call. */
export function rawPath(path: string): string | Buffer {
  if (process.platform === 'win32' || !STRAY_BYTE.test(path)) return path;
  return Buffer.concat(
    path
      .split(STRAY_BYTE)
      .map((part, index) => Buffer.from(part, index % 2 === 0 ? 'utf8' : 'latin1')),
  );
}
