import { hasCode } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { childPath, lastName, parentPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest } from '../location.ts';
import { NOT_UNICODE, type ServerAccount, type ReadRange, type Remote } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { fileInTheWay, notEmpty, notFound } from '../remote/remote-errors.ts';
import { MultipartUpload } from './multipart.ts';
import { S3Bucket, statusBehind } from './s3-bucket.ts';
import { copyObject } from './s3-copy.ts';
import { FolderMarkers } from './s3-folders.ts';
import { firstKeysBelow, listFolder } from './s3-listing.ts';
import { deleteObject, readObject, statObject } from './s3-objects.ts';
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
    modes: false,
    parallelFiles: 8,
  };
  readonly unfitPath = NOT_UNICODE;
  readonly isObjectStore = true;

  readonly #bucket: S3Bucket;
  readonly #markers: FolderMarkers;
  #knowsConditions = true;

  constructor(bucket: S3Bucket) {
    this.#bucket = bucket;
    this.#markers = new FolderMarkers(bucket);
  }

  async stat(path: string, call: CallOptions): Promise<Entry | null> {
    const file = path === '' ? undefined : await statObject(this.#bucket, path, call);
    // An empty object with keys below its name is the marker of a folder.
    if (file && file.size > 0) return file;
    const isFolder = (await firstKeysBelow(this.#bucket, path, call)).length > 0 || path === '';
    return isFolder
      ? { name: lastName(path), kind: 'folder', size: 0, mtimeMs: 0 }
      : (file ?? null);
  }

  list(folder: string, call: CallOptions): Promise<Entry[]> {
    return listFolder(this.#bucket, folder, call);
  }

  read(path: string, { offset }: ReadRange, call: CallOptions): AsyncIterable<Uint8Array> {
    return readObject(this.#bucket, path, offset, call);
  }

  stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const publish: Publisher = async (replace, write) => {
      if (replace) return write({}).then(() => true);
      // Some servers ignore the condition, so a check comes first.
      if (await statObject(this.#bucket, request.path, call)) return false;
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
    if (!(await statObject(this.#bucket, path, call))) return this.#markers.make(path, call);
    if ((await this.stat(path, call))?.kind !== 'folder')
      throw fileInTheWay(this.#bucket.displayPathOf(path));
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    const [source, taken] = await Promise.all([this.stat(from, call), this.stat(to, call)]);
    if (!source) throw notFound(this.#bucket.displayPathOf(from));
    if (taken) return false;
    await this.#keepFolder(parentPath(from), call);
    await this.#moveEntry(source, from, to, call);
    return true;
  }

  async remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    const isFolder = kind === 'folder';
    if (isFolder && (await this.list(path, call)).length > 0)
      throw notEmpty(this.#bucket.displayPathOf(path));
    await this.#keepFolder(parentPath(path), call);
    await (isFolder ? this.#markers.remove(path, call) : deleteObject(this.#bucket, path, call));
  }

  close(): void {
    this.#bucket.close();
  }

  /** A folder that another tool has only implied would vanish with its last key. */
  async #keepFolder(folder: string, call: CallOptions): Promise<void> {
    if (folder === '' || (await this.#markers.has(folder, call))) return;
    await this.#markers.make(folder, call).catch((error: unknown) => {
      // A login may be allowed to delete and not to write.
      if (!hasCode(error, 'permission-denied')) throw error;
    });
  }

  async #moveEntry(
    { kind, size }: Entry,
    from: string,
    to: string,
    call: CallOptions,
  ): Promise<void> {
    if (kind !== 'folder') {
      await copyObject(this.#bucket, { from, to, size }, call);
      return deleteObject(this.#bucket, from, call);
    }
    await this.makeFolder(to, call);
    await forEachLimited(await this.list(from, call), this.capabilities.parallelFiles, (entry) =>
      this.#moveEntry(entry, childPath(from, entry.name), childPath(to, entry.name), call),
    );
    await this.#markers.remove(from, call);
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new S3Remote(new S3Bucket(account, services));
}
