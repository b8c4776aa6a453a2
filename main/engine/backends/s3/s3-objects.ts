import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  type _Object as S3Object,
  type HeadObjectCommandOutput,
} from '@aws-sdk/client-s3';
import { hasCode } from '../../../../shared/errors.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Entry } from '../location.ts';
import { lastName, parentPath } from '../paths.ts';
import { ignoreMissing } from '../remote/remote-errors.ts';
import { statusBehind, type S3Bucket } from './s3-bucket.ts';
import { fileEntry, firstKeysBelow, listPage } from './s3-listing.ts';

export function headObject(
  bucket: S3Bucket,
  key: string,
  call: CallOptions,
): Promise<HeadObjectCommandOutput> {
  const command = new HeadObjectCommand({ Bucket: bucket.name, Key: key });
  return bucket.send(key, call, (client, sending) => client.send(command, sending));
}

/**
 * A key that is limited to a prefix gets 403 for a missing object, and for the name of its own top
 * folder. A listing tells those from an object that may not be read, and from a wrong login.
 */
async function isAbsent(bucket: S3Bucket, key: string, call: CallOptions): Promise<boolean> {
  try {
    return !(await listPage(bucket, { Prefix: key, MaxKeys: 1 }, call)).keys.includes(key);
  } catch (error) {
    if (!hasCode(error, 'permission-denied')) throw error;
    return firstKeysBelow(bucket, key, call).then(() => true);
  }
}

export async function statObject(
  bucket: S3Bucket,
  key: string,
  call: CallOptions,
): Promise<Entry | undefined> {
  const head = await headObject(bucket, key, call).catch(async (error: unknown) => {
    if (!hasCode(error, 'permission-denied') || !(await isAbsent(bucket, key, call)))
      ignoreMissing(error);
  });
  if (!head) return undefined;
  const describe = (object: S3Object): Entry =>
    fileEntry(lastName(key), object, bucket.displayPathOf(parentPath(key)));
  const entry = describe({ ...head, Size: head.ContentLength });
  if (!(bucket.listsSourceTimes ?? head.Metadata?.mtime)) return entry;
  const { keys, objects } = await listPage(bucket, { Prefix: key, MaxKeys: 1 }, call).catch(
    (error: unknown) => {
      if (!hasCode(error, 'permission-denied')) throw error;
      bucket.listsSourceTimes = false;
      return { keys: [] as string[], objects: [] };
    },
  );
  const object = objects[keys.indexOf(key)];
  if (!object) return entry;
  const listed = describe(object);
  const sourceTimeMs = Math.floor(Number(head.Metadata?.mtime)) * 1000;
  // Only an object whose two times differ can tell which of them the listings show.
  if (Math.abs(sourceTimeMs - entry.mtimeMs) > 1000)
    bucket.listsSourceTimes ??= listed.mtimeMs === sourceTimeMs;
  return listed.mtimeMs === sourceTimeMs ? { ...entry, mtimeMs: listed.mtimeMs } : entry;
}

export async function* readObject(
  bucket: S3Bucket,
  key: string,
  offset: number,
  call: CallOptions,
): AsyncGenerator<Uint8Array> {
  const Range = offset > 0 ? `bytes=${offset}-` : undefined;
  const command = new GetObjectCommand({ Bucket: bucket.name, Key: key, Range });
  const answer = await bucket
    .send(
      key,
      call,
      (client, sending) => client.send(command, sending).then(() => sending.download),
      'download',
    )
    .catch((error: unknown) => {
      // The object ends before the offset.
      if (statusBehind(error) !== 416) throw error;
    });
  if (answer) yield* answer.bytesFrom(offset);
}

export async function deleteObject(
  bucket: S3Bucket,
  key: string,
  call: CallOptions,
): Promise<void> {
  const command = new DeleteObjectCommand({ Bucket: bucket.name, Key: key });
  await bucket
    .send(key, call, (client, sending) => client.send(command, sending))
    .catch(ignoreMissing);
}
