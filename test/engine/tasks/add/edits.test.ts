import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256, tempFolder } from '../../../support/files.ts';
import { pausedDownload } from '../../../support/paused-download.ts';
import { file, startScripted } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';
import { smallDisk } from '../../../support/small-disk.ts';

const content = seededBytes(4 * MIB);
const hash = sha256(content);

test.each([
  ['the same disk', async () => tempFolder()],
  ['another disk', async () => (await smallDisk('16m')).path],
])('another folder on %s takes over the partial file', async (_, makeFolder) => {
  const { sluice, server, id, goOn } = await pausedDownload(content, { etag: '"1"' });
  const dir = join(await makeFolder(), 'new');
  await sluice.call('downloads.edit', { id, changes: { dir, name: 'b.bin' } });
  expect(await goOn()).toMatchObject({ state: 'done', path: join(dir, 'b.bin') });
  expect(readTree(dir)).toEqual({ 'b.bin': hash });
  expect(readdirSync(sluice.out)).toEqual([]);
  expect(server.requests.filter(({ headers }) => headers.range === 'bytes=0-')).toHaveLength(1);
});

test('another folder rescues a download whose own is gone', async () => {
  const { sluice, id, goOn } = await pausedDownload(content);
  renameSync(sluice.out, `${sluice.out}-away`);
  const dir = tempFolder();
  await sluice.call('downloads.edit', { id, changes: { dir } });
  await goOn();
  expect(readTree(dir)).toEqual({ 'a.bin': hash });
});

test('a running download goes on with a new link and checksum', async () => {
  const sluice = await TestEngine.start({ stallTimeoutMs: 86_400_000 });
  const stuck = await startScripted(file(content, { hangAfter: 1000 }));
  const nginx = await serveFiles({ a: content });
  const id = await sluice.addOne(`${stuck.url}/a`);
  await sluice.until(id, ({ bytes }) => bytes > 0);
  const urls = [`${nginx.url}/a`];
  await sluice.call('downloads.edit', {
    id,
    changes: { urls, checksum: `sha256=${hash}`, connections: 2 },
  });
  await sluice.ended(id);
  expect(readTree(sluice.out)).toEqual({ a: hash });
  expect(await sluice.call('downloads.describe', { id })).toEqual({
    urls,
    name: null,
    connections: 2,
    checksum: { algorithm: 'sha256', hex: hash },
  });
  await expect(sluice.call('downloads.edit', { id, changes: { urls } })).rejects.toThrow(
    'already done',
  );
});

test('a new link on another origin gets none of the old credentials', async () => {
  const sluice = await TestEngine.start();
  const gone = await startScripted((_, response) => response.writeHead(410).end());
  const other = await startScripted((_, response) => response.end('x'));
  const { id } = await sluice.download(`${gone.url}/a`, {
    headers: [
      ['Cookie', 'secret'],
      ['X-Key', 'secret'],
    ],
  });
  for (const { url } of [gone, other]) {
    await sluice.call('downloads.edit', { id, changes: { urls: [`${url}/b`] } });
    await sluice.control('retry', id);
    await sluice.ended(id);
  }
  expect(gone.requests.at(-1)).toMatchObject({ url: '/b', headers: { cookie: 'secret' } });
  expect(other.requests.flatMap(({ rawHeaders }) => rawHeaders)).not.toContain('secret');
  expect(readTree(sluice.out)).toEqual({ b: 'x' });
});

test('a wrong edit is refused and changes nothing', async () => {
  const { sluice, id } = await pausedDownload(content);
  const before = await sluice.task(id);
  for (const changes of [
    { urls: ['not a link'] },
    { name: '../x' },
    { dir: 'relative' },
    { checksum: 'md5=1' },
  ]) {
    await expect(sluice.call('downloads.edit', { id, changes })).rejects.toMatchObject({
      code: expect.stringMatching(/^invalid/),
    });
  }
  expect(await sluice.task(id)).toEqual(before);
});

test('downloading again gives a second file', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: 'x' });
  const { id } = await sluice.download({ url: `${nginx.url}/a`, name: 'b' });
  await sluice.ended((await sluice.call('downloads.repeat', { id })).id);
  expect(readTree(sluice.out)).toEqual({ b: 'x', 'b (1)': 'x' });
});

test('probing a link gives its name and size without requesting the file', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles(
    { 'a b.iso': content },
    { server: 'location = /get { return 302 /a%20b.iso; } location = /no-head { return 405; }' },
  );
  const probe = (path: string) => sluice.call('downloads.probe', { url: nginx.url + path });
  expect(await probe('/get')).toMatchObject({
    name: 'a b.iso',
    size: content.length,
    resumable: true,
  });
  expect(await probe('/no-head')).toEqual({
    name: 'no-head',
    size: null,
    resumable: null,
    mediaType: null,
  });
  await expect(probe('/none')).rejects.toMatchObject({ code: 'not-found' });
  await expect
    .poll(() => nginx.requests().map(({ method }) => method))
    .toEqual(['HEAD', 'HEAD', 'HEAD', 'HEAD']);
});
