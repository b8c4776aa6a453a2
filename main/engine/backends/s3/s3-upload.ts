import { createHash } from 'node:crypto';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import mime from 'mime';
import { ignore, onAbort } from '../../../base/async/abort.ts';
import type { StagedFile, StageRequest } from '../location.ts';
import { unstoppable } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { MAX_PARTS, MultipartUpload } from './multipart.ts';
import type { S3Bucket } from './s3-bucket.ts';

const MIN_PART_BYTES = 8 << 20;
const PARTS_UNDER_WAY = 3;

/** Stored with the task. Which parts have arrived is the server's to say. */
interface Resume {
  uploadId: string;
  partBytes: number;
}

/** Does `write`, unless the key is taken and `replace` is not set. */
export type Publisher = (
  replace: boolean,
  write: (condition: { IfNoneMatch?: string }) => Promise<unknown>,
) => Promise<boolean>;

export function asResume(stored: unknown): Resume | undefined {
  return typeof stored === 'object' && stored !== null ? (stored as Resume) : undefined;
}

/** Gathers the bytes of one request, with the hash by which the server checks them. */
class Part {
  readonly #bytes: Buffer;
  readonly #md5 = createHash('md5');
  #length = 0;

  constructor(size: number) {
    this.#bytes = Buffer.allocUnsafe(size);
  }

  get isFull(): boolean {
    return this.#length === this.#bytes.length;
  }

  /** Returns what did not fit. */
  fill(chunk: Uint8Array): Uint8Array {
    const taken = chunk.subarray(0, this.#bytes.length - this.#length);
    this.#bytes.set(taken, this.#length);
    this.#md5.update(taken);
    this.#length += taken.length;
    return chunk.subarray(taken.length);
  }

  content(): { Body: Buffer; ContentMD5: string } {
    return { Body: this.#bytes.subarray(0, this.#length), ContentMD5: this.#md5.digest('base64') };
  }
}

function detailsOf({ path, mtimeMs }: StageRequest) {
  return {
    // A bucket that is served as a site needs it.
    ContentType: mime.getType(path) ?? 'application/octet-stream',
    // Under the name that rclone reads. Listings do not show it.
    Metadata: { mtime: String(mtimeMs / 1000) },
  };
}

/** One PUT is whole or nothing, so a small file needs no other name on its way. */
function stageWhole(
  bucket: S3Bucket,
  request: StageRequest,
  publish: Publisher,
  call: CallOptions,
): StagedFile {
  const part = new Part(request.size);
  return {
    offset: 0,
    write: (chunk) => Promise.resolve(void part.fill(chunk)),
    flush: () => Promise.resolve(null),
    seal: () => Promise.resolve(),
    publish(replace) {
      const input = {
        Bucket: bucket.name,
        Key: request.path,
        ...detailsOf(request),
        ...part.content(),
      };
      return publish(replace, (condition) =>
        bucket.send(
          request.path,
          call,
          (client, sending) =>
            client.send(new PutObjectCommand({ ...input, ...condition }), sending),
          'upload',
        ),
      );
    },
    close: () => Promise.resolve(),
  };
}

async function continueOrBegin(
  bucket: S3Bucket,
  request: StageRequest,
  call: CallOptions,
): Promise<{ upload: MultipartUpload; partBytes: number; partsThere: number }> {
  const { path, size } = request;
  const earlier = asResume(request.resume);
  if (earlier) {
    const upload = new MultipartUpload(bucket, path, earlier.uploadId);
    const partsThere = await upload.countWholeParts(earlier.partBytes, call);
    if (partsThere !== undefined) return { upload, partBytes: earlier.partBytes, partsThere };
  }
  // An upload whose id never arrived could not be aborted.
  const upload = await MultipartUpload.begin(bucket, path, detailsOf(request), unstoppable(call));
  return {
    upload,
    partBytes: Math.max(MIN_PART_BYTES, Math.ceil(size / MAX_PARTS)),
    partsThere: 0,
  };
}

export async function stageObject(
  bucket: S3Bucket,
  request: StageRequest,
  publish: Publisher,
  call: CallOptions,
): Promise<StagedFile> {
  const { size } = request;
  if (size <= MIN_PART_BYTES) return stageWhole(bucket, request, publish, call);
  const { upload, partBytes, partsThere } = await continueOrBegin(bucket, request, call);
  // Parts stop with the file, or they could land after its upload was aborted.
  const closing = new AbortController();
  const stopFollowing = onAbort(call.signal, (reason) => closing.abort(reason));
  const underWay: Promise<void>[] = [];
  let index = partsThere;
  let part: Part | undefined;
  return {
    offset: partsThere * partBytes,
    async write(chunk) {
      for (let rest = chunk; rest.length > 0;) {
        part ??= new Part(Math.min(partBytes, size - index * partBytes));
        rest = part.fill(rest);
        if (!part.isFull) return;
        const sending = upload.putPart(index++, part.content(), {
          ...call,
          signal: closing.signal,
        });
        sending.catch(ignore);
        part = undefined;
        if (underWay.push(sending) >= PARTS_UNDER_WAY) await underWay.shift();
      }
    },
    flush: () => Promise.resolve({ uploadId: upload.id, partBytes } satisfies Resume),
    seal: () => Promise.all(underWay).then(ignore),
    publish: (replace) =>
      publish(replace, (condition) => upload.complete(condition, unstoppable(call))),
    async close() {
      stopFollowing();
      closing.abort();
      await Promise.allSettled(underWay);
    },
  };
}
