import * as zlib from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodedBody } from '../../../main/engine/http/content-coding.ts';
import { StreamedBody } from '../../../main/engine/http/transport/streamed-body.ts';
import { KIB, seededBytes, sha256 } from '../../support/files.ts';

const { gzipSync: gzip, brotliCompressSync: brotli, deflateRawSync: deflateRaw } = zlib;
const noise = seededBytes(300 * KIB);
const text = Buffer.from(noise.toString('hex', 0, 100 * KIB).replaceAll('0', 'zero and so on '));

/** With a checksum. The tests run on a Node that has zstd, though the product does not use it. */
function zstd(bytes: Buffer, level = 3): Buffer {
  const [LEVEL, CHECKSUM] = [100, 201];
  const { zstdCompressSync } = zlib as unknown as Record<string, (...args: unknown[]) => Buffer>;
  return zstdCompressSync?.(bytes, { params: { [LEVEL]: level, [CHECKSUM]: 1 } }) as Buffer;
}

interface Served {
  path?: string;
  name?: string;
  headers?: Record<string, string>;
  chunkBytes?: number;
}

async function saved(coding: string, wire: Buffer, served: Served = {}): Promise<string> {
  const { path = '/f', name = 'f', chunkBytes = 16 * KIB } = served;
  const body = new StreamedBody({ setFlowing() {}, abandon() {} });
  for (let at = 0; at < wire.length; at += chunkBytes)
    body.push(wire.subarray(at, at + chunkBytes));
  body.end();
  const headers = new Map(Object.entries({ 'content-encoding': coding, ...served.headers }));
  const [url, requestedUrl] = [new URL('http://cdn/blob'), new URL(path, 'http://h')];
  const plain = await decodedBody(
    { status: 200, headers, cookies: [], body, url, requestedUrl },
    name,
  );
  const chunks: Buffer[] = [];
  await plain.consume((chunk) => void chunks.push(Buffer.from(chunk)));
  return sha256(Buffer.concat(chunks));
}

const FULL_HEADER = Buffer.from(
  '1f8b081e000000000003' + '02000000' + '6100' + '6200' + '0000',
  'hex',
);
const SKIPPABLE = Buffer.from('502a4d1803000000616263', 'hex');

test.each<[string, string, Buffer]>([
  ['zstd', 'zstd', zstd(text)],
  [
    'several zstd frames',
    'zstd',
    Buffer.concat([SKIPPABLE, zstd(text.subarray(0, 9)), SKIPPABLE, zstd(text.subarray(9), 12)]),
  ],
  [
    'several gzip members',
    'gzip',
    Buffer.concat([gzip(text.subarray(0, 9)), gzip(text.subarray(9))]),
  ],
  ['gzip and a warning', 'gzip', Buffer.concat([gzip(text), Buffer.from('\n<b>Warning</b>')])],
  ['gzip and padding', 'gzip', Buffer.concat([gzip(text), Buffer.alloc(64 * KIB)])],
  ['gzip with every header field', 'gzip', Buffer.concat([FULL_HEADER, gzip(text).subarray(10)])],
  ['gzip twice', 'gzip, gzip', gzip(gzip(text))],
  ['gzip once that is labelled twice', 'gzip, gzip', gzip(text)],
  ['gzip that is labelled deflate', 'deflate', gzip(text)],
  ['zstd inside gzip', 'zstd, gzip', gzip(zstd(text))],
  ...['gzip', 'deflate', 'br', 'zstd'].map((coding): [string, string, Buffer] => [
    `plain text that is labelled ${coding}`,
    coding,
    text,
  ]),
])('%s gives the file', async (_, coding, wire) => {
  expect(await saved(coding, wire)).toBe(sha256(text));
});

test.each<[string, Served]>([
  ['its link', { path: '/f.tar.gz', name: 'backup' }],
  ['the name that the server offers', { headers: { 'content-disposition': 'filename=f.tgz' } }],
  ['its type', { headers: { 'content-type': 'application/x-gzip' } }],
  ['the name that it is saved under', { name: 'f.gz' }],
])('an archive that is known by %s keeps its bytes', async (_, served) => {
  const archive = gzip(noise);
  for (const wire of [archive, gzip(archive)])
    expect(await saved('gzip', wire, served)).toBe(sha256(archive));
  expect(await saved('zstd', zstd(archive), served)).toBe(sha256(archive));
});

test('so do zstd and brotli archives', async () => {
  for (const archive of [zstd(noise), zstd(Buffer.from('x'))]) {
    for (const wire of [archive, zstd(archive)])
      expect(await saved('zstd', wire, { path: '/f.tar.zst' })).toBe(sha256(archive));
  }
  const archive = brotli(text.subarray(0, KIB));
  expect(await saved('br', archive, { path: '/f.wasm.br' })).toBe(sha256(archive));
});

test('binary data under a wrong label is saved as it is or fails, and is never altered', async () => {
  const coding = fc.constantFrom('gzip', 'deflate', 'br', 'zstd');
  await fc.assert(
    fc.asyncProperty(coding, fc.nat(), async (label, seed) => {
      const bytes = seededBytes(6000, String(seed));
      expect(await saved(label, bytes).catch(() => sha256(bytes))).toBe(sha256(bytes));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('zstd gives the same bytes in chunks of any size, and fails if it is cut or changed', async () => {
  const content = fc.tuple(
    fc.constantFrom(text, noise, Buffer.alloc(200 * KIB)),
    fc.nat(150 * KIB),
  );
  await fc.assert(
    fc.asyncProperty(content, fc.nat(), async ([source, length], place) => {
      const bytes = source.subarray(0, length);
      const wire = zstd(bytes, 1 + (place % 9));
      expect(await saved('zstd', wire, { chunkBytes: 500 + (place % 5000) })).toBe(sha256(bytes));
      const at = 4 + (place % (wire.length - 4));
      await expect(saved('zstd', wire.subarray(0, at))).rejects.toMatchObject({
        code: 'truncated',
      });
      wire.writeUInt8(wire.readUInt8(at) ^ 0x10, at);
      expect(await saved('zstd', wire).catch(() => sha256(bytes))).toBe(sha256(bytes));
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('gzip gives the same bytes in chunks of any size, and fails if it is cut or changed', async () => {
  const sources = fc.constantFrom(text, noise, Buffer.alloc(300 * KIB));
  await fc.assert(
    fc.asyncProperty(sources, fc.nat(300 * KIB), fc.nat(), async (source, length, seed) => {
      const bytes = source.subarray(0, length);
      const wire = gzip(bytes);
      const served = { chunkBytes: Math.ceil(wire.length / (1 + (seed % 90))) };
      expect(await saved('gzip', Buffer.concat([wire, wire, Buffer.from('\r\n')]), served)).toBe(
        sha256(Buffer.concat([bytes, bytes])),
      );
      const at = 2 + (seed % (wire.length - 2));
      for (const end of [at, wire.length - 1, wire.length - 8])
        await expect(saved('gzip', wire.subarray(0, end))).rejects.toMatchObject({
          code: 'truncated',
        });
      wire.writeUInt8(wire.readUInt8(at) ^ 0x10, at);
      expect(await saved('gzip', wire).catch(() => sha256(bytes))).toBe(sha256(bytes));
    }),
    { seed: 3, numRuns: 30 },
  );
});

test.each<[string, string, Buffer, string]>([
  ['a huge zstd window', 'zstd', Buffer.from('28b52ffd00a0010000', 'hex'), 'unsupported'],
  ['much data after gzip', 'gzip', Buffer.concat([gzip(text), text]), 'truncated'],
  ['six codings', Array(6).fill('gzip').join(), gzip(text), 'bad-response'],
  ['bytes after a stream', 'deflate', Buffer.concat([deflateRaw(noise), noise]), 'truncated'],
])('%s is refused', async (_, coding, wire, code) => {
  await expect(saved(coding, wire)).rejects.toMatchObject({ code });
});
