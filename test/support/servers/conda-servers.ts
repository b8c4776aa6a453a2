import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand, PutBucketVersioningCommand } from '@aws-sdk/client-s3';
import { vi } from 'vitest';
import { condaProgram } from '../../../scripts/setup/conda.ts';
import { BUCKET, s3ServerAt, type S3Server } from './s3-server.ts';
import { makeServerFolder, startServerProcess } from './server-process.ts';
import { PASSWORD, passwordLogin, USER, type TestServer } from './test-server.ts';

// Servers of the extended tests that come from conda-forge.

export async function startMinio({ versioned = false } = {}): Promise<S3Server> {
  const minio = await condaProgram('minio');
  const { dir, root } = makeServerFolder();
  const env = {
    PATH: process.env.PATH,
    HOME: dir,
    MINIO_ROOT_USER: USER,
    MINIO_ROOT_PASSWORD: PASSWORD,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
    MINIO_CALLHOME_ENABLE: 'off',
    // Lets it use a folder on the system's disk.
    MINIO_CI_CD: 'on',
  };
  const started = await startServerProcess(
    dir,
    (port) => [minio, 'server', '--quiet', '--address', `127.0.0.1:${port}`, root],
    { env },
  );
  // It listens before it can serve.
  const ready = () =>
    vi.waitUntil(
      async () => (await fetch(`http://127.0.0.1:${started.port}/minio/health/cluster`)).ok,
      60_000,
    );
  const server = s3ServerAt(
    { ...started, restart: () => started.restart().then(async () => void (await ready())) },
    USER,
  );
  await ready();
  await server.client.send(new CreateBucketCommand({ Bucket: BUCKET }));
  if (versioned)
    await server.client.send(
      new PutBucketVersioningCommand({
        Bucket: BUCKET,
        VersioningConfiguration: { Status: 'Enabled' },
      }),
    );
  return server;
}

async function startRclone(
  protocol: string,
  { dir, root }: { dir: string; root: string },
  login: string[],
) {
  const rclone = await condaProgram('rclone');
  return startServerProcess(dir, (port) => [
    ...[rclone, 'serve', protocol, root, '--addr', `127.0.0.1:${port}`, ...login],
    ...['--config', '', '--cache-dir', dir],
  ]);
}

export async function startRcloneS3(): Promise<S3Server> {
  const folder = makeServerFolder();
  mkdirSync(join(folder.root, BUCKET));
  return s3ServerAt(await startRclone('s3', folder, ['--auth-key', `${USER},${PASSWORD}`]), USER);
}

/** It has MLSD without MLST, and answers 450 for a missing file. */
export async function startRcloneFtp(): Promise<TestServer> {
  const server = await startRclone('ftp', makeServerFolder(), ['--user', USER, '--pass', PASSWORD]);
  return { ...server, ...passwordLogin(`ftp://${USER}@127.0.0.1:${server.port}`) };
}
