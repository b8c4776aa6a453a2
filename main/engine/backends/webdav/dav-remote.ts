import type { Services } from '../../core/services.ts';
import type { Capabilities, Entry, StagedFile, StageRequest } from '../location.ts';
import {
  NOT_UNICODE,
  unstoppable,
  type ServerAccount,
  type ReadRange,
  type Remote,
} from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { fileInTheWay, notEmpty, notFound, wrongSize } from '../remote/remote-errors.ts';
import { DavClient } from './dav-client.ts';
import { listMembers, statResource } from './dav-properties.ts';
import { HELD_BYTES, startUpload, timeHeader } from './dav-upload.ts';
import { chunkPathsOf, dropChunks, isChunkedSize, stageChunks } from './nextcloud-upload.ts';

/** All that is below this was put there by Sluice. */
const OWN_FOLDER = /(^|\/)\.sluice\//;

class DavRemote implements Remote {
  readonly capabilities: Capabilities;
  readonly unfitPath = NOT_UNICODE;

  readonly #client: DavClient;
  readonly #user: string;

  constructor(account: ServerAccount, services: Services) {
    this.#client = new DavClient(account, services);
    this.#user = account.address.user;
    this.capabilities = this.#client.capabilities;
  }

  stat(path: string, call: CallOptions): Promise<Entry | null> {
    return statResource(this.#client, path, call);
  }

  list(folder: string, call: CallOptions): Promise<Entry[]> {
    return listMembers(this.#client, folder, call);
  }

  async *read(path: string, { offset }: ReadRange, call: CallOptions): AsyncGenerator<Uint8Array> {
    const headers = {
      'accept-encoding': 'identity',
      ...(offset > 0 && { range: `bytes=${offset}-` }),
    };
    const answer = await this.#client.send(
      { method: 'GET', path, headers, requestKind: 'download' },
      call,
    );
    if (answer.status === 200 || answer.status === 206) {
      yield* answer.bytesFrom(offset);
      return;
    }
    await answer.discard();
    // The file ends before the offset.
    if (answer.status !== 416) throw this.#client.failure(answer.status, path);
  }

  async stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const { path, via, size } = request;
    const chunkPaths = chunkPathsOf(request, this.#user);
    // A new small file has no identity to keep, and would only pay for the extra requests.
    if (chunkPaths && (isChunkedSize(size) || (await this.stat(path, call)))) {
      const chunked = await stageChunks(this.#client, request, chunkPaths, call);
      if (chunked) return chunked;
    }
    const upload = startUpload(this.#client, request, timeHeader(request), call);
    return {
      ...upload,
      seal: async () => {
        await upload.seal();
        if (size <= HELD_BYTES) return;
        // Servers behind a script have been known to keep part of a long body and report success.
        const kept = (await this.stat(via, call))?.size;
        if (kept !== size) throw wrongSize(this.#client.displayPathOf(path), kept, size);
      },
      publish: (replace) => this.#move(via, path, { replace, isFolder: false }, unstoppable(call)),
    };
  }

  async unstage(request: Pick<StageRequest, 'path' | 'via'>, call: CallOptions): Promise<void> {
    const chunkPaths = chunkPathsOf(request, this.#user);
    if (chunkPaths) await dropChunks(this.#client, chunkPaths, call);
    await this.#client.ask({ method: 'DELETE', path: request.via }, call, 404);
  }

  async makeFolder(path: string, call: CallOptions): Promise<void> {
    // 405 says that something has the name.
    const status = await this.#client.ask({ method: 'MKCOL', path, isFolder: true }, call, 405);
    if (status !== 405) return;
    const found = await this.stat(path, call);
    if (!found) throw this.#client.failure(403, path);
    if (found.kind !== 'folder') throw fileInTheWay(this.#client.displayPathOf(path));
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    const [source, taken] = await Promise.all([this.stat(from, call), this.stat(to, call)]);
    if (!source) throw notFound(this.#client.displayPathOf(from));
    return (
      !taken && this.#move(from, to, { replace: false, isFolder: source.kind === 'folder' }, call)
    );
  }

  /** Nextcloud ties shares to a file's id, which would go along with a move. */
  prefersCopy(path: string): boolean {
    return chunkPathsOf({ path, via: path }, this.#user) !== undefined;
  }

  async copy(from: string, to: string, call: CallOptions): Promise<boolean> {
    if ((await this.stat(from, call))?.kind !== 'file') return false;
    const request = { method: 'COPY', path: from, headers: { overwrite: 'F' } };
    return this.#client.relocate(request, to, { ...call, timeoutMs: call.timeoutMs * 10 });
  }

  /** DELETE takes a folder with all that is in it, so it is only sent after a check. */
  async remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    const isFolder = kind === 'folder';
    const holdsMore = isFolder
      ? (await this.list(path, call)).length > 0
      : (await this.stat(path, call))?.kind === 'folder';
    const mayHideMore = isFolder && this.capabilities.hidesDotNames && !OWN_FOLDER.test(path);
    if (holdsMore || mayHideMore) throw notEmpty(this.#client.displayPathOf(path));
    await this.#client.ask({ method: 'DELETE', path, isFolder }, call);
  }

  close(): void {
    this.#client.close();
  }

  #move(
    from: string,
    to: string,
    { replace, isFolder }: { replace: boolean; isFolder: boolean },
    call: CallOptions,
  ): Promise<boolean> {
    const headers = { overwrite: replace ? 'T' : 'F' };
    return this.#client.relocate({ method: 'MOVE', path: from, isFolder, headers }, to, call);
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new DavRemote(account, services);
}
