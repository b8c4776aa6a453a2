import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import {
  expectPrivate,
  MIB,
  seededBytes,
  sha256,
  sha256Of,
  tempFolder,
} from '../../support/files.ts';
import { basicAuth, filesHolding, LOGIN, withLogin } from '../../support/logins.ts';
import { startTinyproxy } from '../../support/proxies.ts';
import { serveFiles } from '../../support/served-files.ts';

const CONTENT = seededBytes(2 * MIB);

test('secrets are in one private file, resume a download after a restart, and then go', async () => {
  const proxyLogin = { user: 'p', password: 'hush-proxy' };
  const proxy = await startTinyproxy(proxyLogin);
  onTestFinished(() => proxy.stop());
  const needs = `set $all $http_x_key$http_x_own$cookie_c;
    if ($all != "hush-headerhush-itemhush-cookie") { return 403; }`;
  const { url } = await serveFiles(
    { f: CONTENT },
    { server: `${basicAuth(tempFolder())} ${needs}` },
  );
  const sluice = await TestEngine.start({ speedLimit: 100_000 });
  const warned = new Promise((resolve) => sluice.engine.on('access.storedUnprotected', resolve));
  const id = await sluice.addOne(
    { url: withLogin(`${url}/f`), headers: [['X-Own', 'hush-item']] },
    {
      headers: [
        ['X-Key', 'hush-header'],
        ['Referer', 'http://u:hush-referrer@localhost/'],
      ],
      cookies: '127.0.0.1\tFALSE\t/\tFALSE\t0\tc\thush-cookie',
      environment: { httpProxy: withLogin(proxy.url, proxyLogin) },
    },
  );
  const secretFile = join(sluice.home, 'secrets.json');
  expect(await warned).toEqual({ file: secretFile });
  expectPrivate(secretFile);
  await sluice.pauseAfter(id, 1);
  await sluice.restart();
  for (const text of ['hush', LOGIN.password])
    expect(filesHolding(sluice.home, text)).toEqual(['secrets.json']);
  expect(filesHolding(sluice.home, encodeURIComponent(LOGIN.password))).toEqual([]);

  await sluice.set({ speedLimit: 0 });
  await sluice.control('resume', id);
  expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(CONTENT));
  const shown = [
    await sluice.call('tasks.details', { id }),
    await sluice.call('downloads.describe', { id }),
  ];
  expect(JSON.stringify(shown)).not.toMatch(/hush|same/);
  await expect.poll(() => readFileSync(secretFile, 'utf8')).not.toMatch(/hush|same/);

  const again = await sluice.ended((await sluice.call('downloads.repeat', { id })).id);
  expect(again.error?.message).toContain('no longer stored');
});

test('a secret is stored once for a whole list, and stays until its last task is gone', async () => {
  const sluice = await TestEngine.start();
  const links = Array.from({ length: 3000 }, (_, index) => `http://u:hush-link@localhost/${index}`);
  const ids = await sluice.add(links, { paused: true, login: { token: 'hush-token' } });
  const stored = () => readFileSync(join(sluice.home, 'secrets.json'), 'utf8').match(/hush/g) ?? [];
  await sluice.control('cancel');
  await sluice.control('remove', { ids: ids.slice(0, -1) });
  await sluice.restart();
  expect(stored()).toHaveLength(2);
  await sluice.control('remove');
  await sluice.restart();
  expect(stored()).toEqual([]);
});

test('an error about a link or a proxy does not repeat its password', async () => {
  const sluice = await TestEngine.start();
  const items = ['http://u:hush#1@localhost/f', 'http://u:a/hush@localhost/f'].map((url) => ({
    url,
  }));
  const { rejected } = await sluice.call('downloads.add', { items });
  expect(rejected).toHaveLength(2);
  expect(JSON.stringify(rejected)).not.toContain('hush');
  await expect(sluice.add([], { proxy: 'gopher://u:hush@localhost' })).rejects.toThrow(
    '"gopher://localhost" is not a proxy',
  );
});

test('a damaged secret file is set aside, and one from a newer Sluice is left alone', async () => {
  const sluice = await TestEngine.start();
  const secretFile = join(sluice.home, 'secrets.json');
  const reopenWith = async (text: string) => {
    await sluice.engine.close();
    writeFileSync(secretFile, text);
    await sluice.restart();
    return sluice.call('access.logins', {});
  };
  expect(await reopenWith('{"format":1,"secr')).toEqual([]);
  expect(filesHolding(sluice.home, '{"format":1,"secr')).toEqual([
    expect.stringMatching(/damaged/),
  ]);
  await expect(reopenWith('{"format":2}')).rejects.toThrow('newer Sluice');
  expect(readFileSync(secretFile, 'utf8')).toBe('{"format":2}');
});
