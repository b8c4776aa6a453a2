import { expect, test } from 'vitest';
import { readHeaderLines } from '../../shared/header-lines.ts';

test.each([
  ['typed', ':path: /a:b\n\n Cookie : a=b \r\n'],
  ['copied with their request line', 'GET /a HTTP/1.1\n:path: /a:b\nCookie: a=b'],
  ["copied from Chromium's table", ':path\n/a:b\nCookie\na=b'],
  ["copied from an older Chromium's table", ':path:\n/a:b\nCookie:\na=b'],
])('reads headers that were %s', (_, block) => {
  expect(readHeaderLines(block).map(({ header }) => header)).toEqual([
    [':path', '/a:b'],
    ['Cookie', 'a=b'],
  ]);
});

test('keeps the number of a line that is no header', () => {
  expect(readHeaderLines('A: b\n\nC d').at(-1)).toMatchObject({ number: 3, header: undefined });
});
