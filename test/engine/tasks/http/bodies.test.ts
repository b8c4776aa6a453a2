import { createHash } from 'node:crypto';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CHECKSUM_ALGORITHMS } from '../../../../shared/checksum.ts';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import { file, startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

const text = Buffer.from(seededBytes(60 * KIB).toString('hex'));
const large = seededBytes(5 * MIB);

async function fetchFrom(script: Script, name = 'a.txt') {
  const sluice = await TestEngine.start();
  const task = await sluice.download(`${(await startScripted(script)).url}/${name}`);
  return { task, tree: readTree(sluice.out) };
}

const coded =
  (coding: string, body: Buffer): Script =>
  (_, response) => {
    response.writeHead(200, { 'content-encoding': coding }).write(body);
    response.end();
  };

test.each([
  ['gzip', gzipSync(text)],
  ['deflate', deflateSync(text)],
  ['deflate', deflateRawSync(text)],
  ['br', brotliCompressSync(text)],
  ['deflate, gzip', gzipSync(deflateSync(text))],
  ['UTF-8', text],
])(
  'a transfer coded as %s with no length gives what a browser would save',
  async (coding, body) => {
    expect((await fetchFrom(coded(coding, body))).tree).toEqual({ 'a.txt': sha256(text) });
  },
);

test('a file that a real nginx always sends compressed is saved plain', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles(
    { 'a.txt.gz': gzipSync(large) },
    { server: 'gzip_static always;' },
  );
  await sluice.download(`${nginx.url}/a.txt`);
  expect(readTree(sluice.out)).toEqual({ 'a.txt': sha256(large) });
});

test.each([
  ['labelled as gzip', gzipSync(text)],
  ['compressed once more', gzipSync(gzipSync(text))],
])('an archive that is %s stays an archive', async (_, body) => {
  expect((await fetchFrom(coded('gzip', body), 'a.tar.gz')).tree).toEqual({
    'a.tar.gz': sha256(gzipSync(text)),
  });
});

test.each<[string, Script]>([
  ['a chunked body', (_, response) => response.write(text, () => response.socket?.end())],
  [
    'a body with a length',
    (_, response) =>
      response
        .writeHead(200, { 'content-length': text.length + 1 })
        .write(text, () => response.socket?.end()),
  ],
  ['a gzip stream in a whole body', coded('gzip', gzipSync(text).subarray(0, -9))],
  ['a brotli stream in a whole body', coded('br', brotliCompressSync(text).subarray(0, -9))],
])('%s that is cut short is an error', async (_, script) => {
  const { task, tree } = await fetchFrom(script);
  expect(task).toMatchObject({ state: 'failed', error: { code: 'truncated' } });
  expect(tree).not.toHaveProperty(['a.txt']);
});

test.each([204, 304, 300])('HTTP %i is an error, not an empty file', async (status) => {
  const { task, tree } = await fetchFrom((_, response) => response.writeHead(status).end());
  expect(task.state).toBe('failed');
  expect(tree).toEqual({});
});

test.each(CHECKSUM_ALGORITHMS)(
  'a typed %s checksum lets only the right file through',
  async (algorithm) => {
    const sluice = await TestEngine.start();
    const spoiled = Buffer.from(large).fill(0, 3 * MIB, 3 * MIB + 4);
    const nginx = await serveFiles({ right: large, wrong: spoiled });
    const checksum = {
      algorithm,
      hex: createHash(algorithm).update(large).digest('hex').toUpperCase(),
    };
    await sluice.download({ url: `${nginx.url}/right`, checksum });
    expect(await sluice.download({ url: `${nginx.url}/wrong`, checksum })).toMatchObject({
      error: { code: 'checksum-mismatch' },
    });
    expect(readTree(sluice.out)).toEqual({ right: sha256(large) });
  },
);

const base64 = (algorithm: string) => createHash(algorithm).update(large).digest('base64');

test.each([
  { 'repr-digest': `unixsum=:AAA=:, sha-256=:${base64('sha256')}:` },
  { 'repr-digest': `sha-512=:${base64('sha512')}:` },
  { digest: `SHA-256=${base64('sha256')}` },
  { digest: `MD5=${base64('md5')},SHA=${base64('sha1')}` },
])("the server's digest is checked: %j", async (headers) => {
  expect((await fetchFrom(file(large, { headers }))).tree).toEqual({ 'a.txt': sha256(large) });
  const { task, tree } = await fetchFrom(file(seededBytes(large.length, 'other'), { headers }));
  expect(task.error?.code).toBe('checksum-mismatch');
  expect(tree).toEqual({});
});
