import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
} from '@aws-sdk/client-s3';
import { hasCode } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { childPath, lastName, parentPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest } from '../location.ts';
import { NOT_UNICODE, type ServerAccount, type ReadRange, type Remote } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { fileInTheWay, ignoreMissing, notEmpty, notFound } from '../remote/remote-errors.ts';
import { MultipartUpload } from './multipart.ts';
import { S3Bucket, statusBehind } from './s3-bucket.ts';
import { copyObject } from './s3-copy.ts';
import { fileEntry, listFolder, listPage, prefixOf } from './s3-listing.ts';
import { asResume, stageObject, type Publisher } from './s3-upload.ts';

class S3Remote implements Remote {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: false,
    setsTimes: false,
    timePrecisionMs: 1000,
    links: false,
    hashes: ['md5'],
    foldsCase: false,
    parallelFiles: 8,
  };
  readonly unfitPath = NOT_UNICODE;

  readonly #bucket: S3Bucket;
  #knowsConditions = true;

  constructor(bucket: S3Bucket) {
    this.#bucket = bucket;
  }

  async stat(path: string, call: CallOptions): Promise<Entry | null> {
    const file = path === '' ? undefined : await this.#statFile(path, call);
    if (file) return file;
    const { Contents = [], CommonPrefixes = [] } = await listPage(this.#bucket, path, call, {
      MaxKeys: 1,
    });
    const exists = path === '' || Contents.length + CommonPrefixes.length > 0;
    return exists ? { name: lastName(path), kind: 'folder', size: 0, mtimeMs: 0 } : null;
  }

  list(folder: string, call: CallOptions): Promise<Entry[]> {
    return listFolder(this.#bucket, folder, call);
  }

  async *read(path: string, { offset }: ReadRange, call: CallOptions): AsyncGenerator<Uint8Array> {
    const Range = offset > 0 ? `bytes=${offset}-` : undefined;
    const command = new GetObjectCommand({ Bucket: this.#bucket.name, Key: path, Range });
    const answer = await this.#bucket
      .send(
        path,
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

  stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const publish: Publisher = async (replace, write) => {
      if (replace) return write({}).then(() => true);
      // Some servers ignore the condition, so a look comes first.
      if (await this.#statFile(request.path, call)) return false;
      try {
        await write(this.#knowsConditions ? { IfNoneMatch: '*' } : {});
      } catch (error) {
        if (statusBehind(error) === 412) return false;
        if (statusBehind(error) !== 501) throw error;
        this.#knowsConditions = false;
        await write({});
      }
      return true;
    };
    return stageObject(this.#bucket, request, publish, call);
  }

  async unstage(
    { path, resume }: Pick<StageRequest, 'path' | 'resume'>,
    call: CallOptions,
  ): Promise<void> {
    const id = asResume(resume)?.uploadId;
    if (id !== undefined) await new MultipartUpload(this.#bucket, path, id).abort(call);
  }

  async makeFolder(path: string, call: CallOptions): Promise<void> {
    if (path === '') return;
    if (await this.#statFile(path, call)) throw fileInTheWay(this.#bucket.placeOf(path));
    const command = new PutObjectCommand({
      Bucket: this.#bucket.name,
      Key: prefixOf(path),
      Body: '',
      ContentLength: 0,
    });
    await this.#bucket.send(path, call, (client, sending) => client.send(command, sending));
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    const [source, taken] = await Promise.all([this.stat(from, call), this.stat(to, call)]);
    if (!source) throw notFound(this.#bucket.placeOf(from));
    if (taken) return false;
    await this.#keepFolder(parentPath(from), call);
    await this.#moveEntry(source, from, to, call);
    return true;
  }

  async remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    const isFolder = kind === 'folder';
    if (isFolder && (await this.list(path, call)).length > 0)
      throw notEmpty(this.#bucket.placeOf(path));
    await this.#keepFolder(parentPath(path), call);
    await this.#delete(isFolder ? prefixOf(path) : path, call);
  }

  close(): void {
    this.#bucket.close();
  }

  async #statFile(path: string, call: CallOptions): Promise<Entry | undefined> {
    const command = new HeadObjectCommand({ Bucket: this.#bucket.name, Key: path });
    const head = await this.#bucket
      .send(path, call, (client, sending) => client.send(command, sending))
      .catch(async (error: unknown) => {
        // The answer to HEAD has no body to say whether the key or the login is at fault.
        if (hasCode(error, 'permission-denied'))
          await listPage(this.#bucket, path, call, { MaxKeys: 1 });
        ignoreMissing(error);
      });
    const place = this.#bucket.placeOf(parentPath(path));
    return head
      ? fileEntry(lastName(path), { ...head, Size: head.ContentLength }, place)
      : undefined;
  }

  /** A folder that another tool has only implied would vanish with its last key. */
  async #keepFolder(folder: string, call: CallOptions): Promise<void> {
    if (folder !== '' && !(await this.#statFile(prefixOf(folder), call)))
      await this.makeFolder(folder, call);
  }

  async #moveEntry(
    { kind, size }: Entry,
    from: string,
    to: string,
    call: CallOptions,
  ): Promise<void> {
    if (kind !== 'folder') {
      await copyObject(this.#bucket, { from, to, size }, call);
      return this.#delete(from, call);
    }
    await this.makeFolder(to, call);
    await forEachLimited(await this.list(from, call), this.capabilities.parallelFiles, (entry) =>
      this.#moveEntry(entry, childPath(from, entry.name), childPath(to, entry.name), call),
    );
    await this.#delete(prefixOf(from), call);
  }

  async #delete(key: string, call: CallOptions): Promise<void> {
    const command = new DeleteObjectCommand({ Bucket: this.#bucket.name, Key: key });
    await this.#bucket
      .send(key, call, (client, sending) => client.send(command, sending))
      .catch(ignoreMissing);
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new S3Remote(new S3Bucket(account, services));
}
