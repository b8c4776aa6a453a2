import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { DownloadRequest } from '../../../shared/api/downloads.ts';
import { TestEngine } from '../../support/engine.ts';
import { MIB, seededBytes, sha256, sha256Of, tempFolder } from '../../support/files.ts';
import { BASIC_HEADER, basicAuth, LOGIN, withLogin } from '../../support/logins.ts';
import {
  file,
  startScripted,
  type Script,
  type ScriptedServer,
} from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';

const CONTENT = seededBytes(4 * MIB);
const HEADERS: [string, string][] = [
  ['Cookie', 'id=7'],
  ['X-Api-Key', 'key'],
  ['Referer', 'http://localhost/page'],
  ['User-Agent', 'Browser/1'],
];
const askForBasic: Script = (_, response) =>
  response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
const ifSignedIn =
  (script: Script): Script =>
  (request, response) =>
    (request.headers.authorization ? script : askForBasic)(request, response);
const redirectTo =
  (location: string): Script =>
  (_, response) =>
    response.writeHead(302, { location }).end();

function credentialsSeenBy({ requests }: ScriptedServer): unknown[] {
  expect(requests.length).toBeGreaterThan(0);
  return requests.flatMap(({ headers }) =>
    [headers.authorization, headers.cookie, headers['x-api-key']].filter(Boolean),
  );
}

function netrc(text: string): Partial<DownloadRequest> {
  const netrcFile = join(tempFolder(), 'netrc');
  writeFileSync(netrcFile, text);
  return { environment: { netrcFile } };
}

test.each<[string, (link: string) => [string, Partial<DownloadRequest>]]>([
  ['the link', (link) => [withLogin(link), {}]],
  ['the request', (link) => [link, { login: LOGIN }]],
  ['a token', (link) => [link, { login: { token: 'token' } }]],
  ['a header', (link) => [link, { headers: [...HEADERS, ['Authorization', 'Own x']] }]],
  ['.netrc', (link) => [link, netrc('machine 127.0.0.1 login ada password x')]],
  ['the default of .netrc', (link) => [link, netrc('default login ada password x')]],
])('a login from %s does not follow a redirect to another origin', async (_, given) => {
  const other = await startScripted(file(CONTENT));
  const first = await startScripted(ifSignedIn(redirectTo(`${other.url}/file`)));
  const sluice = await TestEngine.start();
  const [link, request] = given(`${first.url}/file`);
  const download = () => sluice.download(link, { headers: HEADERS, ...request });
  expect(sha256Of((await download()).path)).toBe(sha256(CONTENT));
  expect(first.requests.at(-1)?.headers).toMatchObject({ cookie: 'id=7', 'x-api-key': 'key' });
  expect(other.requests[0]?.headers).toMatchObject({
    referer: 'http://localhost/page',
    'user-agent': 'Browser/1',
  });

  other.script = askForBasic;
  expect((await download()).error?.signIn).toMatchObject({ origin: other.url, refused: false });
  expect(credentialsSeenBy(other)).toEqual([]);
});

test("a mirror gets its own login and none of the first link's credentials", async () => {
  const first = await startScripted((_, response) => response.writeHead(500).end());
  const [open, locked] = await Promise.all([
    startScripted(askForBasic),
    startScripted(ifSignedIn(file(CONTENT))),
  ]);
  const sluice = await TestEngine.start();
  const item = { url: `${first.url}/f`, mirrors: [`${open.url}/f`, withLogin(`${locked.url}/f`)] };
  const { path } = await sluice.download(item, { headers: HEADERS, login: { token: 'token' } });
  expect(sha256Of(path)).toBe(sha256(CONTENT));
  expect(credentialsSeenBy(open)).toEqual([]);
  expect(new Set(credentialsSeenBy(locked))).toEqual(new Set([BASIC_HEADER]));
});

test("a link that a foreign page chose gets its own headers, but not the request's", async () => {
  const server = await startScripted(file(Buffer.from('x')));
  const sluice = await TestEngine.start();
  await sluice.download(
    { url: `${server.url}/f`, foreign: true, headers: [['X-Api-Key', 'own']] },
    { headers: HEADERS, login: { token: 'token' } },
  );
  expect(credentialsSeenBy(server)).toEqual(['own']);
});

test('a sign-in host that a redirect leads to gets its own .netrc entry', async () => {
  const locked = await serveFiles({ f: 'x' }, { server: basicAuth(tempFolder()) });
  const first = await startScripted(redirectTo(`http://localhost:${locked.port}/f`));
  const sluice = await TestEngine.start();
  const request = netrc(`machine localhost login ada password "${LOGIN.password}"`);
  expect((await sluice.download(`${first.url}/f`, request)).state).toBe('done');
  expect(credentialsSeenBy(first)).toEqual([]);
});

test('cookies that are set during redirects reach the file and all its segments', async () => {
  const nginx = await serveFiles(
    { 'files/f': CONTENT },
    {
      server: `location = /start { add_header Set-Cookie "pass=é1; Path=/files"; add_header Set-Cookie "id=8"; return 302 /files/f; }
        location /files/ { limit_rate 2m; if ($http_cookie != "keep=1; pass=é1; id=8") { return 403; } }`,
    },
  );
  const sluice = await TestEngine.start();
  const { path } = await sluice.download(`${nginx.url}/start`, {
    headers: [['Cookie', 'keep=1; id=7']],
  });
  expect(sha256Of(path)).toBe(sha256(CONTENT));
  await expect.poll(() => nginx.requests().length).toBeGreaterThan(2);
  expect(nginx.requests().filter(({ status }) => status === 403)).toEqual([]);
});

test('each cookie of a cookies.txt goes only where its scope allows', async () => {
  const other = await startScripted(file(Buffer.from('x')));
  const first = await startScripted(redirectTo(`${other.url.replace('127.0.0.1', 'localhost')}/f`));
  const cookies = [
    '# Netscape HTTP Cookie File',
    '#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\ta',
    '127.0.0.1\tFALSE\t/elsewhere\tFALSE\t0\tpath\tb',
    '127.0.0.1\tFALSE\t/\tFALSE\t1000\texpired\tc',
    'localhost\tFALSE\t/\tFALSE\t4102444800\tother\td',
    '.example.com\tTRUE\t/\tFALSE\t0\tforeign\te',
  ].join('\r\n');
  const sluice = await TestEngine.start();
  expect((await sluice.download(`${first.url}/f`, { cookies })).state).toBe('done');
  expect(credentialsSeenBy(first)).toEqual(['session=a']);
  expect(credentialsSeenBy(other)).toEqual(['other=d']);
});
