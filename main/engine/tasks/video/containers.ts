import { drmRefusal } from './hls/playlist.ts';
import { asTransportStream, startsWithDamagedTable } from './transport-stream.ts';

/** By their usual extensions. */
export type Container = 'ts' | 'mp4' | 'aac' | 'mp3' | 'ac3';

/** The types of the outermost MP4 boxes; none unless they fill the bytes exactly. */
function boxTypes(bytes: Buffer): Set<string> {
  const types = new Set<string>();
  for (let at = 0; at < bytes.length;) {
    const left = bytes.length - at;
    const short = left < 8 ? Infinity : bytes.readUInt32BE(at) || left;
    const size = short === 1 && left >= 16 ? Number(bytes.readBigUInt64BE(at + 8)) : short;
    if (size < 8 || size > left) return new Set();
    types.add(bytes.toString('latin1', at + 4, at + 8));
    at += size;
  }
  return types;
}

/** Each segment of bare audio starts with a timestamp tag, which does not belong in mid-file. */
function withoutId3Tags(bytes: Buffer): Buffer {
  let rest = bytes;
  while (rest.length > 10 && rest.toString('latin1', 0, 3) === 'ID3') {
    const size = rest.subarray(6, 10).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
    const footer = rest.readUInt8(5) & 0x10 ? 10 : 0;
    rest = rest.subarray(10 + size + footer);
  }
  return rest;
}

function isWholeAac(bytes: Buffer): boolean {
  let at = 0;
  while (at + 7 <= bytes.length && (bytes.readUInt16BE(at) & 0xfff6) === 0xfff0) {
    at += Math.max(7, (bytes.readUInt32BE(at + 3) >>> 13) & 0x1fff);
  }
  return at === bytes.length;
}

function audioContainer(bytes: Buffer): Container | undefined {
  const sync = bytes.length < 7 ? 0 : bytes.readUInt16BE(0);
  if ((sync & 0xfff6) === 0xfff0) return isWholeAac(bytes) ? 'aac' : undefined;
  // Layer III only, since the mark of UTF-16 text reads as the start of a Layer I frame.
  if ((sync & 0xffe6) === 0xffe2) return 'mp3';
  return sync === 0x0b77 ? 'ac3' : undefined;
}

export interface Media {
  container: Container;
  bytes: Buffer;
}

/** Undefined for what is not a whole piece of video or sound, such as an error page. */
export function recogniseMedia(received: Buffer, isInit: boolean): Media | undefined {
  const bytes = withoutId3Tags(received);
  const packets = asTransportStream(bytes);
  if (packets) return { container: 'ts', bytes: packets };
  const boxes = boxTypes(bytes);
  if (isInit && boxes.has('moov') && bytes.includes('sinf') && bytes.includes('tenc'))
    throw drmRefusal();
  if (boxes.has(isInit ? 'moov' : 'moof') && (isInit || boxes.has('mdat')))
    return { container: 'mp4', bytes };
  const container = isInit ? undefined : audioContainer(bytes);
  return container && { container, bytes };
}

/** A wrong IV spoils only the first 16 bytes of a decrypted piece, so the rest looks whole. */
export function hasDamagedStart({ container, bytes }: Media): boolean {
  if (container === 'ts') return startsWithDamagedTable(bytes);
  const firstBox = container === 'mp4' ? bytes.toString('latin1', 4, 8) : undefined;
  if (firstBox === 'moof') return !bytes.subarray(8, 8 + 256).includes('mfhd');
  return firstBox !== undefined && !/^[\w ]{4}$/.test(firstBox);
}

export function extensionOf({ container, bytes }: Media): string {
  return container === 'mp4' && bytes.includes('soun') && !bytes.includes('vide')
    ? 'm4a'
    : container;
}
