import { createHash } from 'node:crypto';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { hasCode } from '../../../../shared/errors.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { childPath } from '../paths.ts';
import { unstoppable } from '../remote/remote.ts';
import type { S3Bucket } from './s3-bucket.ts';
import { firstKeysBelow, PLACEHOLDER, prefixOf } from './s3-listing.ts';
import { deleteObject, statObject } from './s3-objects.ts';

/** A bucket with Object Lock wants a checksum even of nothing. */
const EMPTY = { Body: '', ContentLength: 0, ContentMD5: createHash('md5').digest('base64') };

/** The empty objects that keep a folder in existence while it holds nothing. */
export class FolderMarkers {
  readonly #bucket: S3Bucket;
  /** Whether a key may end in a slash. The first folder that is made finds out. */
  #takesSlashKeys: Promise<boolean> | undefined;

  constructor(bucket: S3Bucket) {
    this.#bucket = bucket;
  }

  /** No file may have the folder's name. */
  async make(folder: string, call: CallOptions): Promise<void> {
    const isFirst = !this.#takesSlashKeys;
    this.#takesSlashKeys ??= this.#trySlashKey(folder, unstoppable(call));
    const takesSlashKeys = await this.#takesSlashKeys.catch((error: unknown) => {
      this.#takesSlashKeys = undefined;
      throw error;
    });
    if (!takesSlashKeys) await this.#put(childPath(folder, PLACEHOLDER), call);
    else if (!isFirst) await this.#put(prefixOf(folder), call);
  }

  async has(folder: string, call: CallOptions): Promise<boolean> {
    const key =
      (await this.#takesSlashKeys?.catch(() => true)) === false
        ? childPath(folder, PLACEHOLDER)
        : prefixOf(folder);
    return (await statObject(this.#bucket, key, call)) !== undefined;
  }

  /** Removes whichever kinds of marker the folder has. */
  async remove(folder: string, call: CallOptions): Promise<void> {
    for (const key of [childPath(folder, PLACEHOLDER), folder]) {
      // Old s3fs and Swift mark a folder with an empty object that has its very name.
      if ((await statObject(this.#bucket, key, call))?.size === 0)
        await deleteObject(this.#bucket, key, call);
    }
    await deleteObject(this.#bucket, prefixOf(folder), call);
  }

  /** A gateway to a file system may store `folder/` as an empty file `folder`. */
  async #trySlashKey(folder: string, call: CallOptions): Promise<boolean> {
    const key = prefixOf(folder);
    const hadKeys = await firstKeysBelow(this.#bucket, folder, call);
    const isStored = await this.#put(key, call).then(
      async () => (await firstKeysBelow(this.#bucket, folder, call)).includes(key),
      (error: unknown) => {
        // There, a folder that exists cannot be written as a file.
        if (hadKeys.length > 0 && hasCode(error, 'http-status', 'server-busy')) return false;
        throw error;
      },
    );
    if (!isStored && (await statObject(this.#bucket, folder, call))?.size === 0)
      await deleteObject(this.#bucket, folder, call);
    return isStored;
  }

  async #put(key: string, call: CallOptions): Promise<void> {
    const command = new PutObjectCommand({ Bucket: this.#bucket.name, Key: key, ...EMPTY });
    await this.#bucket.send(key, call, (client, sending) => client.send(command, sending));
  }
}
