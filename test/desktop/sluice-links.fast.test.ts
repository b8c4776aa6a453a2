import { expect, test } from 'vitest';
import { linksOffered } from '../../main/desktop/browser/sluice-links.ts';

const LINK = 'https://example.com/a.zip?x=1&y=2';
const url = (link: string): string => `url=${encodeURIComponent(link)}`;

test.each([
  [`sluice://add?${url(LINK)}`, [LINK]],
  [`SLUICE://add/?${url(LINK)}&${url('http://example.com/b')}`, [LINK, 'http://example.com/b']],
  [`sluice:${LINK}`, [LINK]],
  [`sluice://${LINK}`, [LINK]],
  [`sluice://${LINK.replace(':', '')}`, [LINK]],
  [`sluice://add?${url('http://example.com/a\nfile:///b')}`, ['http://example.com/afile:///b']],
  [`sluice://add?${url('file:///a')}&${url('/a')}&${url('sftp://example.com/a')}`, []],
  ['sluice://', []],
  [LINK, null],
])('%j offers %j', (link, expected) => {
  expect(linksOffered(link)).toEqual(expected);
});
