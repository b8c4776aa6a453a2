import { expect, test } from 'vitest';
import { fileLinksIn } from '../../main/desktop/clipboard/file-links.ts';
import { openRequestsIn } from '../../main/desktop/open-requests.ts';

test.each([
  [
    ' https://example.org/a.7z?s=1\r\nftp://example.org/b.ISO\n',
    ['https://example.org/a.7z?s=1', 'ftp://example.org/b.ISO'],
  ],
  [
    'https://example.org/ https://example.org/a.zip https://example.org/a.zip',
    ['https://example.org/a.zip'],
  ],
  ['https://example.org/news.html', []],
  ['https://example.org/abs/2401.12345', []],
  ['See https://example.org/a.zip today', []],
  ['file:///etc/a.conf', []],
  ['', []],
])('the clipboard text %j offers %j', (copied, links) => {
  expect(fileLinksIn(copied)).toEqual(links);
});

test('arguments are told apart as switches, links and files', () => {
  const args = ['--hidden', 'a.meta4', 'file:///b%20c.meta4', 'sluice://add?url=x'];
  expect(openRequestsIn(args, '/here')).toEqual([
    { type: 'file', path: '/here/a.meta4' },
    { type: 'file', path: '/b c.meta4' },
    { type: 'link', url: 'sluice://add?url=x' },
  ]);
});
