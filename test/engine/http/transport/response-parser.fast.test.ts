import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ResponseHead } from '../../../../main/base/net/http-message.ts';
import { ResponseParser } from '../../../../main/engine/http/transport/response-parser.ts';

function parse(wire: Buffer | string, cuts: number[] = []) {
  const bytes = Buffer.from(wire as string, 'latin1');
  const chunks: Buffer[] = [];
  let head: ResponseHead | undefined;
  const parser = new ResponseParser({
    head: (seen) => (head = seen),
    data: (chunk) => chunks.push(Buffer.from(chunk)),
  });
  const bounds = [
    0,
    ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b),
    bytes.length,
  ];
  bounds.slice(1).forEach((end, index) => parser.feed(bytes.subarray(bounds[index], end)));
  return { head, body: Buffer.concat(chunks), done: parser.done, keepAlive: parser.keepAlive };
}

const pieces = fc.array(
  fc.uint8Array({ minLength: 1, maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
  { maxLength: 6 },
);

function wireOf(parts: Buffer[], chunked: boolean): Buffer {
  const framing = chunked
    ? 'Transfer-Encoding: chunked'
    : `Content-Length: ${Buffer.concat(parts).length}`;
  const body = chunked
    ? [
        ...parts.flatMap((part) => [`${part.length.toString(16)};x=y\r\n`, part, '\r\n']),
        '0\r\nA: b\r\n\r\n',
      ]
    : parts;
  const head = `HTTP/1.1 103 Early\r\nLink: x\r\n\r\nHTTP/1.1 200 OK\r\nETag: "1"\r\n${framing}\r\n\r\n`;
  return Buffer.concat([head, ...body].map((part) => Buffer.from(part)));
}

test('gives the same body wherever the network cuts the bytes', () => {
  fc.assert(
    fc.property(pieces, fc.boolean(), fc.array(fc.nat()), (parts, chunked, cuts) => {
      const parsed = parse(wireOf(parts, chunked), cuts);
      expect(parsed).toMatchObject({
        head: { status: 200 },
        body: Buffer.concat(parts),
        done: true,
        keepAlive: true,
      });
      expect(parsed.head?.headers.has('link')).toBe(false);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('never takes a response that was cut short for a whole one', () => {
  fc.assert(
    fc.property(pieces, fc.boolean(), fc.nat(), (parts, chunked, cut) => {
      const wire = wireOf(parts, chunked);
      expect(parse(wire.subarray(0, cut % wire.length)).done).toBe(false);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test.each([
  ['no status line', 'SSH-2.0-OpenSSH\r\n'],
  ['two lengths', 'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n'],
  ['an overlong chunk', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nab\r\n'],
  ['endless headers', `HTTP/1.1 200 OK\r\nA: ${'a'.repeat(300_000)}`],
])('refuses a response with %s', (_, wire) => {
  expect(() => parse(wire)).toThrow('not valid HTTP');
});

test.each(['-1', 'unknown', '0x2', '1e1', ''])(
  'reads to the close where the length is "%s"',
  (length) => {
    const parsed = parse(`HTTP/1.1 200 OK\r\nContent-Length: ${length}\r\n\r\nabc`);
    expect(parsed).toMatchObject({ body: Buffer.from('abc'), done: false, keepAlive: false });
    expect(parsed.head?.headers.has('content-length')).toBe(false);
  },
);

test('does not reuse a connection that sent more than its response', () => {
  expect(parse('HTTP/1.1 200 OK\nContent-Length: 1\n\nab')).toMatchObject({
    body: Buffer.from('a'),
    keepAlive: false,
  });
});
