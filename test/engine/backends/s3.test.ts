import { dirname, join } from 'node:path';
import {
  AbortMultipartUploadCommand,
  GetObjectCommand,
  ListMultipartUploadsCommand,
  PutObjectCommand,
} from '@aws-sdk/client-s3';
import { expect, test, vi } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256, tempFolder, writeTree } from '../../support/files.ts';
import { startScripted } from '../../support/scripted-server.ts';
import { ACCESS_KEY, BUCKET, startSwift } from '../../support/servers/s3-server.ts';
import { PASSWORD } from '../../support/servers/test-server.ts';
import { addCopy, copy, DONE, engineFor, useOwnHomeFolder, useServer } from './backends.ts';
import { bareServices } from './bare-services.ts';
import { S3Bucket } from '../../../main/engine/backends/s3/s3-bucket.ts';
import { copyObject } from '../../../main/engine/backends/s3/s3-copy.ts';
import { parseServerAddress } from '../../../shared/server-address.ts';

const server = useServer(startSwift);
const LARGE = seededBytes(20 * MIB);
const put = (Key: string, Body: string | Buffer) =>
  server().client.send(new PutObjectCommand({ Bucket: BUCKET, Key, Body }));

async function hashAt(Key: string): Promise<string> {
  const { Body } = await server().client.send(new GetObjectCommand({ Bucket: BUCKET, Key }));
  return sha256(Buffer.from((await Body?.transformToByteArray()) ?? []));
}

async function unfinishedUploads(Prefix: string) {
  return (
    (await server().client.send(new ListMultipartUploadsCommand({ Bucket: BUCKET, Prefix })))
      .Uploads ?? []
  );
}

async function pausedUpload() {
  const { sluice, folder, name } = await engineFor(server());
  await sluice.set({ speedLimit: 4 * MIB });
  const id = await addCopy(
    sluice,
    join(writeTree(tempFolder(), { large: LARGE }), 'large'),
    folder,
  );
  await sluice.pauseAfter(id, 9 * MIB);
  await sluice.restart();
  await sluice.set({ speedLimit: 0 });
  const uploads = await unfinishedUploads(`${name}/`);
  expect(uploads).toHaveLength(1);
  return { sluice, id, name, upload: uploads[0] };
}

test('a cancel after a restart aborts the multipart upload', async () => {
  const { sluice, id, name } = await pausedUpload();
  await sluice.control('cancel', id);
  await expect.poll(() => unfinishedUploads(`${name}/`)).toEqual([]);
});

test('an upload whose parts the server has dropped starts again', async () => {
  const { sluice, id, name, upload } = await pausedUpload();
  await server().client.send(
    new AbortMultipartUploadCommand({
      Bucket: BUCKET,
      Key: upload?.Key,
      UploadId: upload?.UploadId,
    }),
  );
  await sluice.control('resume', id);
  expect(await sluice.ended(id)).toMatchObject(DONE);
  expect(await hashAt(`${name}/large`)).toBe(sha256(LARGE));
  expect(await unfinishedUploads(`${name}/`)).toEqual([]);
});

test('an object too large for one request is copied in parts', async () => {
  useOwnHomeFolder();
  await put('whole +', LARGE);
  const { address } = parseServerAddress(server().location.address);
  const bucket = new S3Bucket(
    { address, login: { method: 'password' }, secret: PASSWORD },
    bareServices(tempFolder()),
  );
  const call = { signal: new AbortController().signal, timeoutMs: 60_000 };
  await copyObject(
    bucket,
    { from: 'whole +', to: 'joined', size: LARGE.length },
    call,
    6 * MIB,
  ).finally(() => bucket.close());
  expect(await hashAt('joined')).toBe(sha256(LARGE));
});

test('credentials and the endpoint come from the environment or a profile, and else there are none', async () => {
  const home = dirname(useOwnHomeFolder());
  await put('chain/implied/file', 'content');
  const download = async (address: string) => {
    const sluice = await TestEngine.start();
    return { task: await sluice.download(address), files: readTree(sluice.out) };
  };
  const arrived = { task: DONE, files: { 'chain/implied/file': 'content' } };
  const address = `s3://${BUCKET}/chain?endpoint=${server().endpoint}`;
  expect((await download(address)).task).toMatchObject({ state: 'failed' });
  expect((await download(`${address}&profile=none`)).task).toMatchObject({
    error: { code: 'auth-required' },
  });

  writeTree(home, {
    '.aws/credentials': `[work]\naws_access_key_id=${ACCESS_KEY}\naws_secret_access_key=${PASSWORD}\n`,
  });
  expect(await download(`${address}&profile=work`)).toMatchObject(arrived);
  vi.stubEnv('AWS_ACCESS_KEY_ID', ACCESS_KEY);
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', PASSWORD);
  vi.stubEnv('AWS_ENDPOINT_URL', server().endpoint);
  expect(await download(`s3://${BUCKET}/chain`)).toMatchObject(arrived);
});

test('without credentials a request goes unsigned, as a public bucket needs', async () => {
  useOwnHomeFolder();
  const publicBucket = await startScripted((_, response) =>
    response.writeHead(200, { 'content-length': 1 }).end('x'),
  );
  const sluice = await TestEngine.start();
  expect(await sluice.download(`s3://open/file?endpoint=${publicBucket.url}`)).toMatchObject(DONE);
  expect(publicBucket.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test('keys that are no paths are reported, and a missing bucket is named', async () => {
  const { sluice } = await engineFor(server());
  for (const key of ['keys/fine', 'keys//empty', 'keys/both', 'keys/both/below'])
    await put(key, 'x');
  expect((await sluice.download('srv:keys')).error?.message).toMatch(/^2 items/);
  expect(readTree(sluice.out)).toEqual({ 'keys/fine': 'x' });
  const address = server().location.address.replace(BUCKET, 'missing');
  await sluice.call('locations.save', { ...server().location, name: 'missing', address });
  expect((await copy(sluice, join(sluice.out, 'keys'), 'missing:a')).error?.message).toBe(
    'The bucket missing does not exist.',
  );
});
