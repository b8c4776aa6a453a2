import { CopyObjectCommand } from '@aws-sdk/client-s3';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { ignore } from '../../../base/async/abort.ts';
import { escapeComponent } from '../../http/session/session.ts';
import { unstoppable } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { MultipartUpload } from './multipart.ts';
import { unconfirmed, type S3Bucket } from './s3-bucket.ts';
import { headObject, statObject } from './s3-objects.ts';

/** One request may copy 5 GiB, but the server can be silent for all the time that takes. */
const COPY_PART_BYTES = 1 << 30;

async function requestCopy(
  bucket: S3Bucket,
  { from, to, size }: { from: string; to: string; size: number },
  call: CallOptions,
  partBytes: number,
): Promise<string | undefined> {
  const CopySource = `${bucket.name}/${from.split('/').map(escapeComponent).join('/')}`;
  const slowCall = { ...call, timeoutMs: call.timeoutMs * 10 };
  if (size <= partBytes) {
    const command = new CopyObjectCommand({ Bucket: bucket.name, Key: to, CopySource });
    const { CopyObjectResult } = await bucket.send(from, slowCall, (client, sending) =>
      client.send(command, sending),
    );
    return CopyObjectResult?.ETag;
  }
  // Unlike a whole copy, one in parts takes over nothing but the bytes.
  const { ContentType, ContentEncoding, Metadata } = await headObject(bucket, from, call);
  const details = { ContentType, ContentEncoding, Metadata };
  const upload = await MultipartUpload.begin(bucket, to, details, unstoppable(call));
  try {
    await forEachLimited(Array(Math.ceil(size / partBytes)).keys(), 4, (index) => {
      const CopySourceRange = `bytes=${index * partBytes}-${Math.min(size, (index + 1) * partBytes) - 1}`;
      return upload.copyPart(index, { CopySource, CopySourceRange }, slowCall);
    });
    return await upload.complete({}, slowCall);
  } catch (error) {
    await upload.abort(unstoppable(call)).catch(ignore);
    throw error;
  }
}

/**
 * Copies within the bucket, without the bytes leaving the server. The status of a copy is sent
 * before the copy is made, so it resolves only once the new object has been seen.
 */
export async function copyObject(
  bucket: S3Bucket,
  object: { from: string; to: string; size: number },
  call: CallOptions,
  partBytes = COPY_PART_BYTES,
): Promise<void> {
  const tag = await requestCopy(bucket, object, call, partBytes);
  const copy = tag ? await statObject(bucket, object.to, call) : undefined;
  if (copy?.size !== object.size) throw unconfirmed(bucket.displayPathOf(object.to));
}
