import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { DownloadRequest } from '../../../shared/api/downloads.ts';
import { issue, SERVER } from '../../support/certificates.ts';
import { TestEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { BASIC_HEADER, LOGIN, withLogin } from '../../support/logins.ts';
import { startScripted, type Script } from '../../support/scripted-server.ts';
import { startTls } from '../http/tls/tls-server.ts';

const NAMES = Array.from({ length: 20 }, (_, index) => `f${index}`);

function locked(challenge: string, accepts = (_path: string) => false): Script {
  return ({ url = '', headers }, response) =>
    headers.authorization === BASIC_HEADER && accepts(url)
      ? response.end('x')
      : response.writeHead(401, { 'www-authenticate': challenge }).end();
}

async function startSecure(script: Script) {
  const { cert, key, certFile } = issue(tempFolder(), 'server', undefined, ...SERVER);
  return { ...(await startTls({ cert, key }, script)), caFile: certFile };
}

test.each([
  ['Basic', () => startScripted(locked('Basic realm="r"'))],
  ['Digest', () => startScripted(locked('Digest realm="r", qop="auth", nonce="n"'))],
  ['Basic over HTTPS', () => startSecure(locked('Basic realm="r"'))],
])(
  'a wrong password is tried once for twenty tasks, and once more on a retry: %s',
  async (_, start) => {
    const server = await start();
    const sluice = await TestEngine.start({ maxTasks: 8 });
    const tries = () => server.requests.filter(({ headers }) => headers.authorization).length;
    const links = NAMES.map((name) => `${server.url}/${name}`);
    await sluice.add(links, { login: LOGIN, caFile: (server as { caFile?: string }).caFile });
    await sluice.idle();
    expect((await sluice.tasks()).map(({ error }) => error?.signIn?.refused)).toEqual(
      NAMES.map(() => true),
    );
    expect(tries()).toBe(1);
    await sluice.control('retry');
    await sluice.idle();
    expect(tries()).toBe(2);
  },
);

test("so is a proxy's", async () => {
  const proxy = await startScripted((_, response) => response.writeHead(407).end());
  const sluice = await TestEngine.start({ maxTasks: 8 });
  const links = NAMES.map((name) => `http://files.invalid/${name}`);
  await sluice.add(links, { proxy: withLogin(proxy.url) });
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ failed: 20 });
  expect(proxy.requests).toHaveLength(1);
});

test('a refusal in one realm, or for one file, does not cost the other files', async () => {
  const server = await startScripted((request, response) => {
    const realm = request.url === '/admin' ? 'admin' : 'files';
    locked(`Basic realm="${realm}"`, (path) => /^\/f(?!5)/.test(path))(request, response);
  });
  const sluice = await TestEngine.start({ maxTasks: 1 });
  const links = ['admin', ...NAMES].map((name) => `${server.url}/${name}`);
  await sluice.add(links, { login: LOGIN });
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ done: 19, failed: 2 });
});

type Given = (link: string, sluice: TestEngine) => Promise<[string, Partial<DownloadRequest>]>;

test.each<[string, Given]>([
  ['the link', async (link) => [withLogin(link), {}]],
  ['the request', async (link) => [link, { login: LOGIN }]],
  ['a header', async (link) => [link, { headers: [['Authorization', BASIC_HEADER]] }]],
  [
    '.netrc',
    async (link) => {
      const netrcFile = join(tempFolder(), 'netrc');
      writeFileSync(netrcFile, `machine 127.0.0.1 login ada password "${LOGIN.password}"`);
      return [link, { environment: { netrcFile } }];
    },
  ],
  [
    'the saved logins',
    async (origin, sluice) => {
      const choices = { login: LOGIN, remember: true, retry: false };
      await sluice.call('access.signIn', { origin, isProxy: false, ...choices });
      return [origin, {}];
    },
  ],
])('a login from %s follows an upgrade to HTTPS on its host, and on no other', async (_, given) => {
  const secure = await startSecure(locked('Basic', () => true));
  const plain = await startScripted(({ url }, response) => {
    const origin = url === '/same' ? secure.url : secure.url.replace('127.0.0.1', 'localhost');
    response.writeHead(301, { location: `${origin}/f` }).end();
  });
  const sluice = await TestEngine.start({ caFile: secure.caFile });
  expect((await sluice.download(...(await given(`${plain.url}/same`, sluice)))).error).toBeNull();
  const { error } = await sluice.download(...(await given(`${plain.url}/other`, sluice)));
  expect(error?.signIn).toMatchObject({ refused: false });
});

test('a login never follows a downgrade to HTTP', async () => {
  const plain = await startScripted(locked('Basic', () => true));
  const secure = await startSecure((_, to) => to.writeHead(301, { location: plain.url }).end());
  const sluice = await TestEngine.start({ caFile: secure.caFile });
  await sluice.download(`${secure.url}/f`, { login: LOGIN });
  expect(plain.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});
