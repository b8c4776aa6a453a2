import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openEngine } from '../../../main/engine/engine.ts';
import { TestEngine } from '../../support/engine.ts';
import { MIB, seededBytes, sha256, sha256Of } from '../../support/files.ts';
import { withLogin } from '../../support/logins.ts';
import {
  startHttpsProxy,
  startMicrosocks,
  startTinyproxy,
  type RunningProxy,
} from '../../support/proxies.ts';
import { file, startScripted } from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';

const CONTENT = seededBytes(5 * MIB);
const LOGIN = { user: 'ada', password: 'secret-1' };

async function forThisTest(starting: Promise<RunningProxy>): Promise<RunningProxy> {
  const proxy = await starting;
  onTestFinished(() => proxy.stop());
  return proxy;
}

describe.each<[string, (certificate: string) => Promise<RunningProxy>]>([
  ['an HTTP', () => startTinyproxy(LOGIN)],
  ['an HTTPS', (certificate) => startHttpsProxy(certificate, LOGIN)],
  ['a SOCKS5', () => startMicrosocks(LOGIN)],
])('%s proxy', (_, start) => {
  async function setUp() {
    const [plain, secure] = await Promise.all([
      serveFiles({ f: CONTENT }),
      serveFiles({ f: CONTENT }, { tls: true }),
    ]);
    const proxy = await forThisTest(start(secure.caFile ?? ''));
    return { plain, secure, proxy, sluice: await TestEngine.start({ caFile: secure.caFile }) };
  }

  test('carries HTTP and HTTPS', async () => {
    const { plain, secure, proxy, sluice } = await setUp();
    for (const { url, port } of [plain, secure]) {
      const task = await sluice.download(`${url}/f`, { proxy: withLogin(proxy.url, LOGIN) });
      expect(task.error).toBeNull();
      expect(sha256Of(task.path)).toBe(sha256(CONTENT));
      expect(proxy.uses(port)).toBeGreaterThan(0);
    }
  });

  test('causes one prompt for a missing or wrong login', async () => {
    const { plain, secure, proxy, sluice } = await setUp();
    const site = { origin: proxy.url, isProxy: true };
    const wrong = withLogin(proxy.url, { ...LOGIN, password: 'wrong' });
    for (const { url } of [plain, secure]) {
      expect((await sluice.download(`${url}/f`, { proxy: proxy.url })).error?.signIn).toMatchObject(
        { ...site, refused: false },
      );
      expect((await sluice.download(`${url}/f`, { proxy: wrong })).error?.signIn).toMatchObject({
        ...site,
        refused: true,
      });
    }
    await expect.poll(() => sluice.call('access.prompts', {})).toMatchObject([site]);
    await sluice.call('access.signIn', { ...site, login: LOGIN, remember: false, retry: true });
    await sluice.idle();
    expect(await sluice.counts()).toMatchObject({ done: 4 });
  });

  test('does not spare the server its certificate check', async () => {
    const { proxy, sluice } = await setUp();
    const stranger = await serveFiles({ f: 'x' }, { tls: true });
    const { error } = await sluice.download(`${stranger.url}/f`, {
      proxy: withLogin(proxy.url, LOGIN),
    });
    expect(error?.code).toBe('tls');
  });

  test('is named when it is down, and is not passed by', async () => {
    const { plain, proxy, sluice } = await setUp();
    await proxy.stop();
    const { error } = await sluice.download(`${plain.url}/f`, { proxy: proxy.url });
    expect(error).toMatchObject({
      code: 'proxy',
      retryable: true,
      message: expect.stringContaining(proxy.url),
    });
    expect(plain.requests()).toEqual([]);
  });
});

test("an HTTPS proxy's own certificate is checked", async () => {
  const secure = await serveFiles({ f: 'x' }, { tls: true });
  const proxy = await forThisTest(startHttpsProxy(secure.caFile ?? ''));
  const { error } = await (
    await TestEngine.start()
  ).download(`${secure.url}/f`, { proxy: proxy.url });
  expect(error?.message).toContain(`The certificate of ${proxy.url} cannot be trusted`);
});

test("the proxy's login does not reach the server", async () => {
  const proxy = await forThisTest(startTinyproxy(LOGIN));
  const server = await startScripted(file(Buffer.from('x')));
  const sluice = await TestEngine.start();
  for (const address of [withLogin(proxy.url, LOGIN), 'direct'])
    await sluice.download(`${server.url}/f`, { proxy: address });
  expect(
    server.requests.map(({ headers }) => [!!headers.via, headers['proxy-authorization']]),
  ).toEqual([
    [true, undefined],
    [false, undefined],
  ]);
});

test('the task counts first, then the settings, the environment and the system', async () => {
  const [{ url, port }, system, chosen] = await Promise.all([
    serveFiles({ f: 'x' }),
    forThisTest(startTinyproxy()),
    forThisTest(startTinyproxy()),
  ]);
  const sluice = await TestEngine.start();
  await sluice.engine.close();
  const dead = await startTinyproxy();
  await dead.stop();
  const resolveSystemProxy = () =>
    Promise.resolve(`PROXY 127.0.0.1:${dead.port}; PROXY 127.0.0.1:${system.port}`);
  sluice.engine = await openEngine({ home: sluice.home, runs: 'everything', resolveSystemProxy });
  const wayOf = async (request: Parameters<TestEngine['download']>[1]) => {
    const before = [system.uses(port), chosen.uses(port)];
    expect((await sluice.download(`${url}/f`, request)).error).toBeNull();
    return system.uses(port) !== before[0]
      ? 'system'
      : chosen.uses(port) !== before[1]
        ? 'chosen'
        : 'direct';
  };
  expect(await wayOf({})).toBe('system');
  expect(await wayOf({ environment: {} })).toBe('direct');
  expect(await wayOf({ environment: { httpProxy: chosen.url, httpsProxy: 'not a proxy' } })).toBe(
    'chosen',
  );
  expect(await wayOf({ environment: { httpProxy: chosen.url, noProxy: '127.0.0.0/8' } })).toBe(
    'direct',
  );
  await sluice.set({ proxy: chosen.url });
  expect(await wayOf({ environment: { httpProxy: system.url } })).toBe('chosen');
  expect(await wayOf({ proxy: 'direct' })).toBe('direct');
  await sluice.set({ noProxy: '127.0.0.1' });
  expect(await wayOf({})).toBe('direct');
  expect(await wayOf({ proxy: chosen.url })).toBe('chosen');
});

test.each(['http', 'socks5'])(
  'a silent %s proxy times out, and a pause hangs up on it',
  async (kind) => {
    const sockets = new Set<Socket>();
    const silent = createServer((socket) =>
      sockets.add(socket.resume().on('close', () => sockets.delete(socket))),
    );
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void silent.close());
    const { port } = silent.address() as AddressInfo;
    const [link, proxy] = [`https://127.0.0.1:${port}/f`, `${kind}://127.0.0.1:${port}`];
    const sluice = await TestEngine.start();
    expect((await sluice.download(link, { proxy, stallTimeoutMs: 200 })).error?.code).toBe(
      'timeout',
    );
    await expect.poll(() => sockets.size).toBe(0);
    await sluice.add([link, link, link], { proxy, stallTimeoutMs: 600_000 });
    await expect.poll(() => sockets.size).toBe(2);
    await sluice.control('pause');
    await expect.poll(() => sockets.size).toBe(0);
  },
);
