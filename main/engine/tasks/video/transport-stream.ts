const PACKET_BYTES = 188;
const SYNC_BYTE = 0x47;
/** The program association table and the service description table. */
const FIRST_TABLE_PIDS = [0, 0x11];
const PACKETS_SEARCHED = 64;
const IMAGE_START = /^(?:\x89PNG|GIF8|\xff\xd8\xff|BM|RIFF)/;
const MAX_IMAGE_BYTES = 64 << 10;
/** Timed ID3 tags and SCTE-35 cues, which come and go without a change in picture or sound. */
const METADATA_STREAM_TYPES = [0x15, 0x86];

/** The bytes as whole MPEG-TS packets. Some hosts put a small image in front, to pass as one. */
export function asTransportStream(bytes: Buffer): Buffer | undefined {
  let start = bytes.length;
  while (bytes[start - PACKET_BYTES] === SYNC_BYTE) start -= PACKET_BYTES;
  if (start === bytes.length) return undefined;
  const isDisguised =
    IMAGE_START.test(bytes.toString('latin1', 0, Math.min(4, start))) &&
    start <= MAX_IMAGE_BYTES &&
    bytes.length - start >= 3 * PACKET_BYTES;
  return start === 0 || isDisguised ? bytes.subarray(start) : undefined;
}

/** MPEG's CRC-32, which is zero over a table together with its checksum. */
function crcOf(bytes: Buffer): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return crc;
}

/** Whether the first packet holds a program or service table that fails its checksum or stuffing. */
export function startsWithDamagedTable(bytes: Buffer): boolean {
  const packet = bytes.subarray(0, PACKET_BYTES);
  if (!FIRST_TABLE_PIDS.includes((packet.readUInt16BE(1) & 0x5fff) ^ 0x4000)) return false;
  const payloadAt = packet.readUInt8(3) & 0x20 ? 5 + packet.readUInt8(4) : 4;
  if (packet[5] === 0 && packet.subarray(6, payloadAt).some((byte) => byte !== 0xff)) return true;
  const section = packet.subarray(payloadAt + 1 + (packet[payloadAt] ?? 0));
  if (section.length < 3) return true;
  const length = 3 + (section.readUInt16BE(1) & 0xfff);
  // A table that goes on in the next packet leaves no stuffing in this one.
  if (length > section.length) return section.subarray(-4).every((byte) => byte === 0xff);
  return crcOf(section.subarray(0, length)) !== 0;
}

/** The table that starts in the first packet of this PID, without its checksum. */
function sectionOf(bytes: Buffer, pid: number): Buffer | undefined {
  const end = Math.min(bytes.length, PACKETS_SEARCHED * PACKET_BYTES);
  for (let at = 0; at < end; at += PACKET_BYTES) {
    const packet = bytes.subarray(at, at + PACKET_BYTES);
    // The upper bit marks the start of a payload.
    if ((packet.readUInt16BE(1) & 0x5fff) !== (0x4000 | pid)) continue;
    const payload = packet.subarray(packet.readUInt8(3) & 0x20 ? 5 + packet.readUInt8(4) : 4);
    const section = payload.subarray(1 + (payload[0] ?? 0));
    if (section.length < 12) return undefined;
    return section.subarray(0, (section.readUInt16BE(1) & 0xfff) - 1);
  }
  return undefined;
}

/** The PID and type of each stream in the program map. Undefined if the packets have none. */
export function streamLayoutOf(bytes: Buffer): string | undefined {
  const programs = sectionOf(bytes, 0) ?? Buffer.alloc(0);
  let entry = 8;
  // Program 0 is the network information.
  while (entry + 4 <= programs.length && programs.readUInt16BE(entry) === 0) entry += 4;
  if (entry + 4 > programs.length) return undefined;
  const map = sectionOf(bytes, programs.readUInt16BE(entry + 2) & 0x1fff);
  if (!map || map.length < 12) return undefined;
  const streams: string[] = [];
  let at = 12 + (map.readUInt16BE(10) & 0xfff);
  for (; at + 5 <= map.length; at += 5 + (map.readUInt16BE(at + 3) & 0xfff)) {
    const type = map.readUInt8(at);
    if (!METADATA_STREAM_TYPES.includes(type))
      streams.push(`${map.readUInt16BE(at + 1) & 0x1fff}:${type}`);
  }
  return streams.sort().join(' ');
}
