import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { outcomes, Sandbox, SLUICE_FROM_SOURCE, type Running } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { basicAuth, LOGIN, withLogin } from '../support/logins.ts';
import { startTinyproxy } from '../support/proxies.ts';

const USER = `${LOGIN.user}:${LOGIN.password}`;
const lockedSandbox = () => Sandbox.create(basicAuth(tempFolder()));

/** Runs the command on a terminal of its own, whose screen is `stdout`. */
function startOnTerminal(box: Sandbox, args: string[]) {
  const line = [...SLUICE_FROM_SOURCE, ...args].map((word) => `'${word}'`).join(' ');
  box.program = ['script', '--quiet', '--return', '--command', `exec ${line}`, '/dev/null'];
  const running: Running = box.start([], { env: { SHELL: '/bin/sh', TERM: 'xterm' } });
  box.program = SLUICE_FROM_SOURCE;
  let seen = 0;
  async function answer(question: string, keys: string): Promise<void> {
    await expect.poll(() => running.output.stdout.slice(seen)).toContain(question);
    seen = running.output.stdout.length;
    running.child.stdin.write(keys);
  }
  return { ...running, answer };
}

test('sends a referrer, a user agent, cookies and a token', async () => {
  const box = await Sandbox.create(
    `set $all "$http_referer $http_user_agent $http_cookie $http_authorization";
     if ($all != "http://localhost/page Agent/1 a=b Bearer t0ken") { return 403; }`,
  );
  const cookies = box.write('cookies.txt', '127.0.0.1\tFALSE\t/\tFALSE\t0\ta\tb\n');
  box.write('token', 't0ken');
  const options = [
    '--referer',
    'http://localhost/page',
    '--user-agent',
    'Agent/1',
    '--cookies',
    cookies,
  ];
  const first = await box.run('get', box.serve('a'), ...options, '--bearer', 't0ken');
  expect(first.stderr.match(/No system key store/g)).toHaveLength(1);
  await box.run('get', box.serve('b'), ...options, '--token-command', 'cat ../token');
  box.expectOnly('a', 'b');
  expect(readFileSync(join(box.home, 'secrets.json'), 'utf8')).not.toContain('t0ken');
});

test('a killed download resumes with its login, which no output shows', async () => {
  const box = await lockedSandbox();
  const first = box.start(['get', withLogin(box.serveSlowly('a'))]);
  await box.untilStarted('a');
  const killed = await first.stop('SIGKILL');
  box.speedUp();
  const [listed, resumed] = [
    await box.run('list', '--json'),
    await box.run('resume', '1', '--json'),
  ];
  expect(resumed.status).toBe(0);
  box.expectOnly('a');
  expect(JSON.stringify([killed, listed, resumed])).not.toMatch(/ada:|same/);
});

test('without a terminal it fails and says how to sign in; logins are saved, listed and forgotten', async () => {
  const box = await lockedSandbox();
  const refused = await box.run('get', box.serve('a'), '--json');
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`sluice login ${box.nginx.url}`),
  });
  expect(outcomes(refused)[0]?.error?.code).toBe('auth-required');
  expect((await box.run('get', box.serve('a'), '--user', 'ada')).status).toBe(2);

  const login = box.start(['login', box.nginx.url, '--user', LOGIN.user]);
  login.child.stdin.end(`${LOGIN.password}\n`);
  expect((await login.ended).status).toBe(0);
  expect((await box.run('get', box.serve('a'))).status).toBe(0);
  expect(JSON.parse((await box.run('logins', '--json')).stdout)).toEqual({
    origin: box.nginx.url,
    isProxy: false,
    user: 'ada',
    remembered: true,
  });
  expect((await box.run('logout', box.nginx.url)).status).toBe(0);
  expect((await box.run('get', box.serve('b'))).status).toBe(1);
  expect((await box.run('get', box.serve('b'), '-u', USER)).status).toBe(0);
  box.expectOnly('a', 'b');
});

test('on a terminal nine tasks cause one question, and a wrong answer one more', async () => {
  const box = await lockedSandbox();
  const names = Array.from({ length: 9 }, (_, index) => `f${index}`);
  const get = startOnTerminal(box, ['get', '-j', '3', ...names.map((name) => box.serve(name))]);
  for (const password of ['wrong-one', LOGIN.password]) {
    await get.answer('User name: ', 'ada\r');
    await get.answer('Password: ', `${password}\r`);
    await get.answer('Remember it?', '\r');
  }
  const { status, stdout } = await get.ended;
  expect(status).toBe(0);
  expect(stdout.match(/needs a login|did not accept|failed/g)).toEqual([
    'needs a login',
    'did not accept',
  ]);
  expect(stdout).not.toMatch(/wrong-one|same/);
  box.expectOnly(...names);
  expect((await box.run('logins', '--json')).stdout).toBe('');
});

test.each([
  ['Enter', '\r', 1],
  ['Ctrl-C', '\x03', 130],
])('%s at the question ends the command', async (_, keys, status) => {
  const box = await lockedSandbox();
  const get = startOnTerminal(box, ['get', box.serve('a'), box.serve('b')]);
  await get.answer('User name: ', keys);
  expect(await get.ended).toMatchObject({ status, stdout: expect.stringContaining('2 failed') });
});

test("work that is handed to a running engine uses the command's own proxy and .netrc", async () => {
  const [box, proxy] = await Promise.all([lockedSandbox(), startTinyproxy()]);
  onTestFinished(() => proxy.stop());
  const entry = `machine 127.0.0.1 login ada password "${LOGIN.password}"`;
  const env = {
    http_proxy: proxy.url,
    NETRC: '',
    HOME: join(box.write('user/.netrc', entry), '..'),
  };
  const serve = box.start(['serve'], { env });
  await expect.poll(() => serve.output.stderr).toContain('Running the queue');
  const get = async (name: string, own: object, ...options: string[]) => {
    const before = proxy.uses(box.nginx.port);
    const { status } = await box.start(['get', box.serve(name), ...options], { env: own }).ended;
    return { status, proxied: proxy.uses(box.nginx.port) > before };
  };
  expect(await get('a', {})).toEqual({ status: 1, proxied: false });
  expect(await get('a', env, '--no-netrc')).toEqual({ status: 1, proxied: true });
  expect(await get('a', env)).toEqual({ status: 0, proxied: true });
  expect(await get('b', { ...env, NO_PROXY: '127.0.0.1' })).toEqual({ status: 0, proxied: false });
  box.expectOnly('a', 'b');
});
