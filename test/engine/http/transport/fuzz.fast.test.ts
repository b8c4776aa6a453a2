import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  MAX_HEAD_BYTES,
  ResponseParser,
} from '../../../../main/engine/http/transport/response-parser.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { byTier } from '../../../support/tier.ts';
import { responses, splitAt } from './generated-responses.ts';

function outcomeOf(pieces: Buffer[]) {
  const heads: unknown[] = [];
  let body = '';
  const parser = new ResponseParser({
    head: (head) => heads.push(head),
    data: (chunk) => (body += chunk.toString('latin1')),
  });
  try {
    for (const piece of pieces) parser.feed(piece);
    const isWhole = parser.close();
    return { heads, body, isWhole };
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return { heads, body, error: error.message };
  }
}

const mutation = fc.tuple(
  fc.nat(),
  fc.nat(8),
  fc.oneof(
    fc.constantFrom(
      '',
      '\r',
      '\n',
      '\r\n\r\n',
      ':',
      ' ',
      ',',
      '-',
      '0',
      'f'.repeat(20),
      '9'.repeat(20),
    ),
    fc.uint8Array({ maxLength: 8 }).map((bytes) => Buffer.from(bytes).toString('latin1')),
  ),
);

test('a mangled response ends in a result or a named error, the same however it is split', () => {
  fc.assert(
    fc.property(responses, fc.array(mutation), fc.array(fc.nat()), ({ wire }, mutations, cuts) => {
      const mangled = mutations.reduce((text, [place, removed, inserted]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + inserted + text.slice(at + removed);
      }, wire);
      const whole = outcomeOf(splitAt(mangled, []));
      expect(outcomeOf(splitAt(mangled, cuts))).toEqual(whole);
      expect(whole.heads.length).toBeLessThanOrEqual(1);
      expect(whole.body.length).toBeLessThanOrEqual(mangled.length);
    }),
    { seed: 1, numRuns: byTier({ usual: 1500, extended: 100_000 }) },
  );
});

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;

test.each([
  ['blank lines', '', '\r\n'],
  ['interim answers', '', 'HTTP/1.1 100 Continue\r\n\r\n'],
  ['a status line', 'HTTP/1.1', ' '],
  ['headers', OK, 'A: b\r\nA: c\r\n'],
  ['cookies', OK, 'Set-Cookie: a=b\r\n'],
  ['a folded header', `${OK}A: b\r\n`, ' c\r\n'],
  ['a chunk size', CHUNKED, '0'],
  ['a chunk extension', `${CHUNKED}1;`, 'a'],
  ['trailers', `${CHUNKED}0\r\n`, 'A: b\r\n'],
])('%s without end: refused before more than the limit is held', (_, start, unit) => {
  const parser = new ResponseParser({ head() {}, data() {} });
  const chunk = Buffer.from(unit.repeat(100));
  parser.feed(Buffer.from(start));
  expect(() => {
    for (let fed = 0; fed <= MAX_HEAD_BYTES; fed += chunk.length) parser.feed(chunk);
  }).toThrow('larger than 256 KiB');
});

// A pattern that backtracks would take minutes on each of these, and so run out the test's time.
test.each(['0', ' ', ',', '0,', '\t;', '1.0'])('a field full of %j is read', (unit) => {
  const filler = `${unit.repeat(200_000 / unit.length)}x\r\n`;
  const starts = ['HTTP/1.1', `${OK}Content-Length: 1`, `${OK}Content-Length: `, CHUNKED];
  for (const start of starts)
    expect(outcomeOf([Buffer.from(`${start}${filler}\r\n`)]).body).toBe('');
});

test('repeated headers keep their meaning', () => {
  const twice = (name: string, first: string, second = first) =>
    `${name}: ${first}\r\n${name}: ${second}\r\n`;
  const fields = [
    twice('Location', '/a', '/b'),
    twice('Content-Disposition', 'filename=a', 'filename=b'),
    twice('Content-Type', 'text/html', 'video/mp4'),
    twice('Content-Encoding', 'gzip'),
    twice('WWW-Authenticate', 'Basic', 'Bearer'),
    twice('Content-Length', '0'),
  ];
  const [head] = outcomeOf([Buffer.from(`${OK}${fields.join('')}\r\n`)]).heads;
  expect([...(head as { headers: Map<string, string> }).headers.values()]).toEqual([
    ...['/a', 'filename=a', 'video/mp4'],
    ...['gzip, gzip', 'Basic, Bearer', '0'],
  ]);
});
