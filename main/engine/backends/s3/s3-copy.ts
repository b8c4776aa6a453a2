import { CopyObjectCommand } from '@aws-sdk/client-s3';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { ignore } from '../../../base/async/abort.ts';
import { escapeComponent } from '../../http/upload/session.ts';
import { unstoppable } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { MultipartUpload } from './multipart.ts';
import type { S3Bucket } from './s3-bucket.ts';

/** One request may copy 5 GiB, but the server can be silent for all the time that takes. */
const COPY_PART_BYTES = 1 << 30;

/** Copies within the bucket, without the bytes leaving the server. */
export async function copyObject(
  bucket: S3Bucket,
  { from, to, size }: { from: string; to: string; size: number },
  call: CallOptions,
  partBytes = COPY_PART_BYTES,
): Promise<void> {
  const CopySource = `${bucket.name}/${from.split('/').map(escapeComponent).join('/')}`;
  const patient = { ...call, timeoutMs: call.timeoutMs * 10 };
  if (size <= partBytes) {
    const command = new CopyObjectCommand({ Bucket: bucket.name, Key: to, CopySource });
    await bucket.send(from, patient, (client, sending) => client.send(command, sending));
    return;
  }
  const upload = await MultipartUpload.begin(bucket, to, {}, unstoppable(call));
  try {
    await forEachLimited(Array(Math.ceil(size / partBytes)).keys(), 4, (index) => {
      const CopySourceRange = `bytes=${index * partBytes}-${Math.min(size, (index + 1) * partBytes) - 1}`;
      return upload.copyPart(index, { CopySource, CopySourceRange }, patient);
    });
    await upload.complete({}, patient);
  } catch (error) {
    await upload.abort(unstoppable(call)).catch(ignore);
    throw error;
  }
}
