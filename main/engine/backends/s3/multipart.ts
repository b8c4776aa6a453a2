import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListPartsCommand,
  UploadPartCommand,
  UploadPartCopyCommand,
  type CreateMultipartUploadCommandInput,
} from '@aws-sdk/client-s3';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { ignoreMissing } from '../remote/remote-errors.ts';
import { unconfirmed, type S3Bucket } from './s3-bucket.ts';

export const MAX_PARTS = 10_000;

/** An object on its way in parts. It appears under its key only with `complete`. */
export class MultipartUpload {
  readonly id: string;

  readonly #bucket: S3Bucket;
  readonly #key: string;
  readonly #names: { Bucket: string; Key: string; UploadId: string };
  /** By index: a part's number is one more. */
  readonly #tags: (string | undefined)[] = [];

  constructor(bucket: S3Bucket, key: string, id: string) {
    this.id = id;
    this.#bucket = bucket;
    this.#key = key;
    this.#names = { Bucket: bucket.name, Key: key, UploadId: id };
  }

  static async begin(
    bucket: S3Bucket,
    key: string,
    details: Partial<CreateMultipartUploadCommandInput>,
    call: CallOptions,
  ): Promise<MultipartUpload> {
    const command = new CreateMultipartUploadCommand({ ...details, Bucket: bucket.name, Key: key });
    const { UploadId: id } = await bucket.send(key, call, (client, sending) =>
      client.send(command, sending),
    );
    if (!id) throw unconfirmed(bucket.displayPathOf(key));
    return new MultipartUpload(bucket, key, id);
  }

  /** How many parts from the first on the server holds whole. Undefined if it has dropped them. */
  async countWholeParts(partBytes: number, call: CallOptions): Promise<number | undefined> {
    for (let marker: string | undefined, more = true; more;) {
      const command = new ListPartsCommand({ ...this.#names, PartNumberMarker: marker });
      const page = await this.#bucket
        .send(this.#key, call, (client, sending) => client.send(command, sending))
        .catch(ignoreMissing);
      if (!page) return undefined;
      const parts = page.Parts ?? [];
      const before = this.#tags.length;
      for (const { PartNumber, Size, ETag } of parts)
        if (PartNumber === this.#tags.length + 1 && Size === partBytes) this.#tags.push(ETag);
      more =
        page.IsTruncated === true &&
        parts.length > 0 &&
        this.#tags.length === before + parts.length;
      marker = page.NextPartNumberMarker;
    }
    return this.#tags.length;
  }

  async putPart(
    index: number,
    content: { Body: Buffer; ContentMD5: string },
    call: CallOptions,
  ): Promise<void> {
    const command = new UploadPartCommand({ ...this.#names, PartNumber: index + 1, ...content });
    const { ETag } = await this.#bucket.send(
      this.#key,
      call,
      (client, sending) => client.send(command, sending),
      'upload',
    );
    this.#tags[index] = ETag;
  }

  async copyPart(
    index: number,
    source: { CopySource: string; CopySourceRange: string },
    call: CallOptions,
  ): Promise<void> {
    const command = new UploadPartCopyCommand({ ...this.#names, PartNumber: index + 1, ...source });
    const { CopyPartResult } = await this.#bucket.send(
      this.#key,
      call,
      (client, sending) => client.send(command, sending),
      'upload',
    );
    this.#tags[index] = CopyPartResult?.ETag;
  }

  /** Returns the object's ETag. The status 200 comes before the outcome, so it proves nothing. */
  async complete(condition: { IfNoneMatch?: string }, call: CallOptions): Promise<string> {
    const Parts = this.#tags.map((ETag, index) => ({ ETag, PartNumber: index + 1 }));
    const command = new CompleteMultipartUploadCommand({
      ...this.#names,
      ...condition,
      MultipartUpload: { Parts },
    });
    const result = await this.#bucket.send(this.#key, call, (client, sending) =>
      client.send(command, sending),
    );
    if (!result.ETag) throw unconfirmed(this.#bucket.displayPathOf(this.#key));
    return result.ETag;
  }

  /** Parts cost money for as long as they stay. */
  async abort(call: CallOptions): Promise<void> {
    const command = new AbortMultipartUploadCommand(this.#names);
    await this.#bucket
      .send(this.#key, call, (client, sending) => client.send(command, sending))
      .catch(ignoreMissing);
  }
}
