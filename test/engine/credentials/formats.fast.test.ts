import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCookieFile } from '../../../main/engine/credentials/cookie-file.ts';
import { Cookies } from '../../../main/engine/http/auth/cookies.ts';
import { parseNetrc } from '../../../main/engine/credentials/netrc.ts';
import { readEnvironment } from '../../../main/base/net/environment.ts';
import {
  bestDigest,
  digestAuthorization,
  parseChallenges,
  type Challenge,
} from '../../../main/base/net/http-auth.ts';
import { bypassesProxy } from '../../../main/base/net/no-proxy.ts';
import { parseSystemAnswer } from '../../../main/engine/http/proxy/resolve.ts';
import { decodeCookieFile } from '../../../shared/cookie-text.ts';
import { parseProxy } from '../../../shared/proxy-address.ts';
import { withoutProxyLogin } from '../../../shared/redact.ts';

test('challenges are told apart whatever their quoted values hold', () => {
  const challenges = parseChallenges(
    'Negotiate, Basic realm="a, Digest \\"b\\"", DIGEST Nonce = n,qop="auth-int, auth"',
  );
  expect(challenges.map(({ scheme, params }) => [scheme, Object.fromEntries(params)])).toEqual([
    ['negotiate', {}],
    ['basic', { realm: 'a, Digest "b"' }],
    ['digest', { nonce: 'n', qop: 'auth-int, auth' }],
  ]);
});

test('the strongest Digest that can be answered is chosen', () => {
  const offered =
    'Digest nonce=a, Digest nonce=b, algorithm=SHA-256, Digest nonce=c, algorithm=SHA-512-256, qop=auth-int';
  expect(bestDigest(parseChallenges(offered))?.params.get('nonce')).toBe('b');
});

test('an answer to Digest stays one header, whatever the server and the user wrote', () => {
  const text = fc.string({ unit: 'binary' });
  const property = fc.property(text, text, (user, realm) => {
    const challenge: Challenge = {
      scheme: 'digest',
      params: new Map([
        ['realm', realm],
        ['nonce', 'n'],
      ]),
    };
    const header = digestAuthorization(
      challenge,
      { user, password: '' },
      { method: 'GET', uri: '/', count: 1 },
    );
    expect(header).not.toMatch(/[\r\n]/);
    expect(parseChallenges(header).map(({ params }) => [...params.keys()])).toEqual([
      ['username', 'realm', 'nonce', 'uri', 'response'],
    ]);
  });
  fc.assert(property, { seed: 1 });
});

test('.netrc may have comments, macros, quotes and any layout', () => {
  const { machines, fallback } = parseNetrc(
    '# machine no login no\r\nmachine A.example\r\n  login one\r\n  password #hash\r\n' +
      'macdef init\nmachine hidden login x\n\n' +
      'machine b.example password "two \\"words\\"" account acc login default\n' +
      'machine a.example login later\ndefault login anonymous password any',
  );
  expect(Object.fromEntries(machines)).toEqual({
    'a.example': { user: 'one', password: '#hash' },
    'b.example': { user: 'default', password: 'two "words"' },
  });
  expect(fallback).toEqual({ user: 'anonymous', password: 'any' });
});

test('a cookie file may have a BOM, UTF-16, spaces for tabs and empty values', () => {
  const text =
    '\ufeff# c\n.example.com\tTRUE\t/\tTRUE\t0\ta\t\nexample.com:81  FALSE / FALSE 0 b 2\n';
  for (const encoding of ['utf8', 'utf16le'] as const) {
    expect(parseCookieFile(decodeCookieFile(Buffer.from(text, encoding)))).toMatchObject([
      { domain: 'example.com', includesSubdomains: true, secure: true, name: 'a', value: '' },
      { domain: 'example.com', includesSubdomains: false, name: 'b', value: '2' },
    ]);
  }
  expect(() => parseCookieFile('\n[{"value":"hush"}]')).toThrow(
    /^Line 2 of the cookie file(?!.*hush)/,
  );
  expect(() => parseCookieFile('a\tTRUE\t/\tTRUE\t0\ta\tb\n'.repeat(20_001))).toThrow(
    'at most 20000',
  );
});

test('cookies keep to their domain and to HTTPS, and none is set for a public suffix', async () => {
  const cookies = new Cookies(
    parseCookieFile(
      '.example.com\tTRUE\t/\tTRUE\t0\twide\t1\nexample.com\tFALSE\t/\tFALSE\t0\tnarrow\t2',
    ),
  );
  cookies.receive(new URL('https://example.com/'), [
    'all=3; Domain=com',
    'theirs=4; Domain=example.org',
  ]);
  const sentTo = (link: string) => cookies.pairsFor(new URL(link));
  expect(await sentTo('https://files.example.com/')).toEqual(['wide=1']);
  expect(await sentTo('http://example.com/')).toEqual(['narrow=2']);
  expect(await sentTo('https://example.org/')).toEqual([]);
});

test.each([
  ['*', 'http://a.example', true],
  ['example.com', 'http://files.example.com', true],
  ['x, .Example.com', 'http://example.com', true],
  ['*.example.com', 'http://a.example.com.', true],
  ['example.com', 'http://badexample.com', false],
  ['example.com:443', 'https://example.com', true],
  ['example.com:443', 'http://example.com', false],
  ['10.0.0.0/8', 'http://10.2.3.4', true],
  ['10.0.0.0/8,3.4,1.0.0.0/99', 'http://11.2.3.4', false],
  ['::1', 'http://[::1]:8080', true],
  ['[::1]:81 fd00::/8', 'http://[fd12::1]', true],
  [',', 'http://example.com', false],
])('NO_PROXY=%s for %s is %s', (list, link, bypasses) => {
  expect(bypassesProxy(new URL(link), list)).toBe(bypasses);
});

test('a proxy is read as people write it', () => {
  expect(parseProxy('Proxy.example:3128/')).toMatchObject({ origin: 'http://proxy.example:3128' });
  expect(parseProxy('socks5h://[::1]')).toMatchObject({ kind: 'socks5', host: '::1', port: 1080 });
  const address = 'https://a%40b:p@ss/#:1@host';
  expect(parseProxy(address).login).toEqual({ user: 'a@b', password: 'p@ss/#:1' });
  expect([address, 'u:p@host:1'].map(withoutProxyLogin)).toEqual(['https://host', 'host:1']);
  for (const bad of ['', 'ftp://host', 'host:99999', 'http://host/path', 'a b'])
    expect(() => parseProxy(bad)).toThrow('is not a proxy');
});

test('lower-case variables count first, ALL_PROXY last, and HTTP_PROXY not under CGI', () => {
  const env = { HTTP_PROXY: 'upper', ALL_PROXY: 'all', https_proxy: '' };
  expect(readEnvironment(env)).toMatchObject({ httpProxy: 'upper', httpsProxy: 'all' });
  expect(readEnvironment({ ...env, http_proxy: 'lower' }).httpProxy).toBe('lower');
  expect(readEnvironment({ ...env, REQUEST_METHOD: 'GET' }).httpProxy).toBe('all');
});

test("the system's answer is a list of ways", () => {
  expect(parseSystemAnswer('PROXY a:1;HTTPS b:2; SOCKS5 c:3;DIRECT')).toEqual([
    'http://a:1',
    'https://b:2',
    'socks5://c:3',
    'direct',
  ]);
});
