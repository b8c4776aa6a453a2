import { join } from 'node:path';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { makeServerFolder, startServerProcess, type ServerProcess } from './server-process.ts';
import { PASSWORD, passwordLogin, type TestServer } from './test-server.ts';

export const BUCKET = 'files';
export const ACCESS_KEY = 'test:tester';

export interface S3Server extends TestServer {
  endpoint: string;
  /** For requests that do not go through Sluice. */
  client: S3Client;
}

export function s3ServerAt(server: ServerProcess, accessKey: string): S3Server {
  // The credential chain would otherwise end by calling a cloud machine's metadata service.
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  const endpoint = `http://127.0.0.1:${server.port}`;
  const client = new S3Client({
    endpoint,
    region: 'us-east-1',
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    credentials: { accessKeyId: accessKey, secretAccessKey: PASSWORD },
  });
  const address = `s3://${encodeURIComponent(accessKey)}@${BUCKET}?endpoint=${endpoint}`;
  return { ...server, endpoint, client, ...passwordLogin(address) };
}

/** OpenStack Swift: it checks signatures, and keeps unfinished uploads across a restart. */
export async function startSwift(): Promise<S3Server> {
  const { dir } = makeServerFolder();
  const script = join(import.meta.dirname, 'serve-swift.py');
  const server = await startServerProcess(dir, (port) => [
    '/usr/bin/python3',
    script,
    dir,
    String(port),
    ACCESS_KEY,
    PASSWORD,
  ]);
  const swift = s3ServerAt(server, ACCESS_KEY);
  await swift.client.send(new CreateBucketCommand({ Bucket: BUCKET })).catch((cause: unknown) => {
    throw new Error(`Swift made no bucket:\n${server.log()}`, { cause });
  });
  return swift;
}
