import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactHref, requestTarget, resolveLink } from '../../../main/base/net/exact-url.ts';

const BASE = resolveLink("http://h/a/{b}/c?x='1'");

test.each([
  ['http://h/a/../b/%2e%2E/./c', '/a/../b/%2e%2E/./c'],
  ['http://h/{a}^`"<>|\\?q=\'a\'&"b"%zz%2f', '/{a}^`"<>|\\?q=\'a\'&"b"%zz%2f'],
  ['http://h/a?', '/a?'],
  ["HTTP://u:p@H:80?'#'", "/?'"],
  ['http://h//a b/é?é ü', '//a%20b/%C3%A9?%C3%A9%20%C3%BC'],
  ['http://h/a\r\nX: y\0z', '/aX:%20y%00z'],
  ['http://h\\a', '/a'],
  ["//other/{d}?'", "/{d}?'"],
  ["/d/../e?'", "/d/../e?'"],
  ["../d/./{e}?'/../", "/a/d/{e}?'/../"],
  ["?y='2'", "/a/{b}/c?y='2'"],
  ['#top', "/a/{b}/c?x='1'"],
  ['../../../..', '/'],
])('%j is asked for as %s', (reference, target) => {
  expect(requestTarget(resolveLink(reference, BASE))).toBe(target);
});

test('a link that is changed afterwards goes out as changed', () => {
  const url = resolveLink("http://h/a?'");
  url.pathname = '/b';
  expect(requestTarget(url)).toBe('/b?%27');
});

test('any link keeps its server, cannot break the request line, and survives being stored', () => {
  const piece = fc.constantFrom(...'/\\.?#@: \n\0\'"{é%', '..', '//', 'http:', 'a', '%2e');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const reference = pieces.join('');
      fc.pre(URL.canParse(reference, BASE.href) && new URL(reference, BASE).protocol === 'http:');
      const url = resolveLink(reference, BASE);
      expect(requestTarget(url)).toMatch(/^\/[\x21\x22\x24-\x7e]*$/);
      const stored = resolveLink(exactHref(url));
      expect([stored.origin, requestTarget(stored)]).toEqual([url.origin, requestTarget(url)]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
