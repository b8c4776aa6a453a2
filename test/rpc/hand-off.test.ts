import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Pairings } from '../../main/rpc/browser/pairings.ts';
import { startHandOffServer } from '../../main/rpc/browser/server.ts';
import { TestEngine } from '../support/engine.ts';
import { writeTree } from '../support/files.ts';
import { CONTENT, serveContent } from './rpc-peer.ts';

const EXTENSION = 'moz-extension://0b7c1d52-8b7e-4a39-9d41-5c2e7a90b3f8';

async function start() {
  const [engine, { url }] = await Promise.all([TestEngine.start(), serveContent()]);
  const pairings = await Pairings.open(engine.home, () => undefined);
  const server = await startHandOffServer({ engine, pairings, port: 0 });
  onTestFinished(() => server.close());
  async function post(route: string, body: object, token = '', origin = EXTENSION) {
    const response = await fetch(`http://127.0.0.1:${server.port}/v1/${route}`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, ...(origin && { Origin: origin }) },
      body: JSON.stringify(body),
    });
    return {
      status: response.status,
      ...((await response.json()) as { id: string; token: string }),
    };
  }
  async function pair(): Promise<string> {
    const { id, token } = await post('pair', { name: 'Firefox' });
    await pairings.answer(id, true);
    return token;
  }
  return { engine, pairings, url, post, pair };
}

test('a token works only between the confirmation and the unpairing, and only for its extension', async () => {
  const { engine, pairings, url, post } = await start();
  const links = [{ url: `${url}/a.bin` }];
  for (const origin of ['', 'null', url, `${url}/${EXTENSION}`]) {
    expect(await post('pair', { name: 'Firefox' }, '', origin)).toMatchObject({ status: 403 });
  }
  const { id, token } = await post('pair', { name: 'Firefox' });
  expect(await post('pair', { name: 'Another' })).toMatchObject({ status: 429 });
  expect(await post('add', { links }, token)).toMatchObject({ status: 401 });

  await pairings.answer(id, true);
  expect(await post('add', { links }, token, 'chrome-extension://other')).toMatchObject({
    status: 401,
  });
  expect(await post('add', { links }, token)).toMatchObject({ status: 200, ids: [1] });
  expect((await Pairings.open(engine.home, () => undefined)).admits(EXTENSION, token)).toBe(true);

  await pairings.forget(id);
  expect(await post('add', { links }, token)).toMatchObject({ status: 401 });
  expect(await engine.tasks()).toHaveLength(1);
});

test('takes only web links, and only into the download folder', async () => {
  const { engine, url, post, pair } = await start();
  const token = await pair();
  for (const link of [{ url: `file://${engine.home}/sluice.db` }, { url, cookie: 'a\r\nB: c' }]) {
    expect(await post('add', { links: [link] }, token)).toMatchObject({ status: 400 });
  }
  await post(
    'add',
    { links: [{ url: `${url}/a.bin`, name: '../../up', dir: engine.home }] },
    token,
  );
  expect(await engine.ended(1)).toMatchObject({ state: 'done', path: join(engine.out, 'up') });
});

test.each([false, true])(
  'takes a download over only if it is the same file (queue paused: %s)',
  async (queuePaused) => {
    const { engine, url, post, pair } = await start();
    const token = await pair();
    await engine.set({ queuePaused });
    const link = { url: `${url}/a.bin`, size: CONTENT.length };
    for (const other of [{ url: `${url}/gone` }, { size: 1234 }]) {
      expect(await post('capture', { link: { ...link, ...other } }, token)).toMatchObject({
        status: 400,
      });
    }
    expect([await engine.tasks(), readdirSync(engine.out)]).toEqual([[], []]);
    expect(await post('capture', { link }, token)).toMatchObject({ status: 200 });
    expect(await engine.tasks()).toHaveLength(1);
  },
);

test('names a damaged file of pairings without quoting it', async () => {
  const { home } = await TestEngine.start();
  writeTree(home, { 'browsers.json': '[{"tokenDigest":"abc' });
  await expect(Pairings.open(home, () => undefined)).rejects.toThrow(
    /browsers.json is damaged. [^"]*$/,
  );
});
