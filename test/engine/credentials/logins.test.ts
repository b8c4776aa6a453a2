import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { MIB, seededBytes, sha256, sha256Of, tempFolder, writeTree } from '../../support/files.ts';
import {
  BASIC_HEADER,
  basicAuth,
  LOGIN,
  startDigestServer,
  withLogin,
} from '../../support/logins.ts';
import { file, startScripted } from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';

const BIG = seededBytes(6 * MIB);
const NINE = Array.from({ length: 9 }, (_, index) => `f${index}`);
const NINE_FILES = Object.fromEntries(NINE.map((name) => [name, name]));
const serveLocked = (files: Record<string, string | Buffer>) =>
  serveFiles(files, { server: basicAuth(tempFolder()) });

test('Basic works from the link and from the request, and a wrong password says so', async () => {
  const [sluice, { url }] = await Promise.all([TestEngine.start(), serveLocked({ big: BIG })]);
  const fromLink = await sluice.download(withLogin(`${url}/big`));
  expect(fromLink.source).toBe(`${url}/big`);
  expect(sha256Of(fromLink.path)).toBe(sha256(BIG));
  expect(sha256Of((await sluice.download(`${url}/big`, { login: LOGIN })).path)).toBe(sha256(BIG));
  const wrong = await sluice.download(`${url}/big`, { login: { ...LOGIN, password: 'no' } });
  expect(wrong.error).toMatchObject({
    code: 'auth-required',
    signIn: { origin: url, wants: 'password', realm: 'Archive', refused: true },
  });
});

test.each(['MD5', 'SHA-256', 'SHA-512-256'])(
  'Digest with %s works in segments',
  async (algorithm) => {
    const server = await startDigestServer(writeTree(tempFolder(), { 'a b': BIG }), algorithm);
    onTestFinished(server.stop);
    const sluice = await TestEngine.start();
    const link = `${server.url}/a%20b?x=1`;
    expect(sha256Of((await sluice.download(link, { login: LOGIN })).path)).toBe(sha256(BIG));
    const wrong = await sluice.download(link, { login: { ...LOGIN, password: 'no' } });
    expect(wrong.error?.signIn?.refused).toBe(true);
  },
);

test('a stale nonce is renewed once for all tasks, and Basic is never tried', async () => {
  let nonce = 'first';
  let refusals = 0;
  const server = await startScripted((request, response) => {
    const { authorization } = request.headers;
    if (authorization?.includes(`nonce="${nonce}"`)) return response.end('ok');
    refusals++;
    const challenge = `Basic realm="r", Digest realm="r", qop="auth", nonce="${nonce}", stale=${!!authorization}`;
    return response.writeHead(401, { 'www-authenticate': challenge }).end();
  });
  const sluice = await TestEngine.start({ maxTasks: 1 });
  await sluice.download(`${server.url}/start`, { login: LOGIN });
  nonce = 'second';
  await sluice.add(
    NINE.map((name) => `${server.url}/${name}`),
    { login: LOGIN },
  );
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ done: 10 });
  expect(refusals).toBe(2);
  expect(server.requests.filter(({ headers }) => headers.authorization === BASIC_HEADER)).toEqual(
    [],
  );
});

test('a server that hides its files from strangers still gets the login', async () => {
  const server = await startScripted((request, response) =>
    request.headers.authorization === BASIC_HEADER
      ? response.end('ok')
      : response.writeHead(404).end(),
  );
  const sluice = await TestEngine.start();
  expect(await sluice.download(`${server.url}/a`, { login: LOGIN })).toMatchObject({
    state: 'done',
  });
});

test('nine tasks cause one prompt, hold no slot, and all run after one sign-in', async () => {
  const [locked, open] = await Promise.all([serveLocked(NINE_FILES), serveFiles({ free: 'free' })]);
  const sluice = await TestEngine.start({ maxTasks: 1 });
  await sluice.add(NINE.map((name) => `${locked.url}/${name}`));
  expect(await sluice.download(`${open.url}/free`)).toMatchObject({ state: 'done' });
  const site = { origin: locked.url, isProxy: false };
  await expect
    .poll(() => sluice.call('access.prompts', {}))
    .toMatchObject([{ ...site, refused: false }]);

  const signIn = (password: string) =>
    sluice.call('access.signIn', {
      ...site,
      login: { ...LOGIN, password },
      remember: false,
      retry: true,
    });
  await signIn('wrong');
  await sluice.idle();
  await expect
    .poll(() => sluice.call('access.prompts', {}))
    .toMatchObject([{ ...site, refused: true }]);
  await signIn(LOGIN.password);
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ done: 10 });
  expect(await sluice.call('access.prompts', {})).toEqual([]);
  await expect.poll(() => sluice.call('access.logins', {})).toEqual([]);
});

test('a dismissed prompt comes back only for a task that is added later', async () => {
  const [sluice, { url }] = await Promise.all([TestEngine.start(), serveLocked(NINE_FILES)]);
  const { id } = await sluice.download(`${url}/f0`);
  await sluice.call('access.dismissPrompt', { origin: url, isProxy: false });
  const failedAgain = new Promise((resolve) => sluice.engine.on('access.promptsChanged', resolve));
  await sluice.control('retry', id);
  expect(await failedAgain).toEqual([]);
  await sluice.download(`${url}/f1`);
  await expect.poll(() => sluice.call('access.prompts', {})).toHaveLength(1);
});

test('a remembered login serves later tasks, but no anonymous one, until it is forgotten', async () => {
  const [sluice, { url }] = await Promise.all([TestEngine.start(), serveLocked(NINE_FILES)]);
  const site = { origin: url, isProxy: false };
  await sluice.call('access.signIn', {
    ...site,
    origin: `${url}/any/page`,
    login: LOGIN,
    remember: true,
    retry: true,
  });
  await sluice.restart();
  expect(await sluice.call('access.logins', {})).toEqual([
    { ...site, user: 'ada', remembered: true },
  ]);
  expect((await sluice.download(`${url}/f0`)).state).toBe('done');
  const { error } = await sluice.download(`${url}/f1`, { anonymous: true });
  expect([error?.code, error?.signIn]).toEqual(['auth-required', undefined]);
  expect(await sluice.call('access.forget', site)).toEqual({ forgotten: true });
  expect((await sluice.download(`${url}/f2`)).error?.code).toBe('auth-required');
});

test('when a token expires, nine tasks cause one run of its command', async () => {
  const dir = tempFolder();
  let valid = '';
  const expire = (token: string) => writeFileSync(join(dir, 'token'), `${(valid = token)}\n`);
  const server = await startScripted((request, response) =>
    request.headers.authorization === `Bearer ${valid}`
      ? file(Buffer.from('ok'))(request, response)
      : response.writeHead(401, { 'www-authenticate': 'Bearer error="invalid_token"' }).end(),
  );
  const sluice = await TestEngine.start({ maxTasks: 9 });
  const login = { tokenCommand: 'echo run >> runs; cat token', cwd: dir };
  for (const token of ['one', 'two']) {
    expire(token);
    await sluice.add(
      NINE.map((name) => `${server.url}/${name}`),
      { login },
    );
    await sluice.idle();
  }
  expect(await sluice.counts()).toMatchObject({ done: 18 });
  expect(readFileSync(join(dir, 'runs'), 'utf8')).toBe('run\nrun\n');

  expect((await sluice.download(`${server.url}/a`, { login: { token: 'two' } })).state).toBe(
    'done',
  );
  const stale = await sluice.download(`${server.url}/a`, { login: { token: 'one' } });
  expect(stale.error?.signIn).toMatchObject({ wants: 'token', refused: true });
  const broken = await sluice.download(`${server.url}/a`, {
    login: { tokenCommand: 'echo hush; exit 3' },
  });
  expect(broken.error?.message).toBe('The token command failed (status 3).');
});

test('a kind of login that Sluice lacks is named, and asks for nothing', async () => {
  const server = await startScripted((_, response) =>
    response.writeHead(401, { 'www-authenticate': 'NTLM' }).end(),
  );
  const sluice = await TestEngine.start();
  const { error } = await sluice.download(`${server.url}/a`, { login: LOGIN });
  expect(error?.message).toContain('Basic, Digest and Bearer');
  expect(error?.signIn).toBeUndefined();
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});
