import type { Services } from '../../core/services.ts';
import { lastName, parentPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest } from '../location.ts';
import {
  NOT_UNICODE,
  unstoppable,
  type ServerAccount,
  type ReadRange,
  type Remote,
} from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import {
  fileInTheWay,
  ignoreMissing,
  notEmpty,
  notFound,
  wrongSize,
} from '../remote/remote-errors.ts';
import { DavClient } from './dav-client.ts';
import { HELD_BYTES, startUpload } from './dav-upload.ts';
import {
  entryOf,
  membersOf,
  PROPFIND_BODY,
  readMultistatus,
  type Resource,
} from './multistatus.ts';

/** All that is below this was put there by Sluice. */
const OWN_FOLDER = /(^|\/)\.sluice\//;

class DavRemote implements Remote {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: true,
    setsTimes: false,
    timePrecisionMs: 1000,
    links: false,
    // Twice the connections for transfers, since each file also needs a question or a move.
    parallelFiles: 16,
  };
  readonly unfitPath = NOT_UNICODE;

  readonly #client: DavClient;

  constructor(client: DavClient) {
    this.#client = client;
  }

  async stat(path: string, call: CallOptions): Promise<Entry | null> {
    const [resource] = (await this.#propfind(path, 0, call).catch(ignoreMissing)) ?? [];
    if (!resource || resource.status === 404) return null;
    return entryOf(resource, lastName(path), this.#client.placeOf(parentPath(path)));
  }

  async list(folder: string, call: CallOptions): Promise<Entry[]> {
    const names = folder.split('/').filter(Boolean);
    return membersOf(await this.#propfind(folder, 1, call), names, this.#client.placeOf(folder));
  }

  async *read(
    path: string,
    { offset }: ReadRange,
    call: CallOptions,
  ): AsyncGenerator<Uint8Array> {
    const headers = {
      'accept-encoding': 'identity',
      ...(offset > 0 && { range: `bytes=${offset}-` }),
    };
    const answer = await this.#client.send(
      { method: 'GET', path, headers, lane: 'download' },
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

  stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const { path, via, size } = request;
    const upload = startUpload(this.#client, request, call);
    return Promise.resolve({
      ...upload,
      seal: async () => {
        await upload.seal();
        if (size <= HELD_BYTES) return;
        // Servers behind a script have been known to keep part of a long body and report success.
        const kept = (await this.stat(via, call))?.size;
        if (kept !== size) throw wrongSize(this.#client.placeOf(path), kept, size);
      },
      publish: (replace) => this.#move(via, path, { replace, isFolder: false }, unstoppable(call)),
    });
  }

  async unstage({ via }: Pick<StageRequest, 'via'>, call: CallOptions): Promise<void> {
    await this.#client.ask({ method: 'DELETE', path: via }, call, 404);
  }

  async makeFolder(path: string, call: CallOptions): Promise<void> {
    // 405 says that something has the name.
    const status = await this.#client.ask({ method: 'MKCOL', path, isFolder: true }, call, 405);
    if (status !== 405) return;
    const found = await this.stat(path, call);
    if (!found) throw this.#client.failure(403, path);
    if (found.kind !== 'folder') throw fileInTheWay(this.#client.placeOf(path));
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    const [source, taken] = await Promise.all([this.stat(from, call), this.stat(to, call)]);
    if (!source) throw notFound(this.#client.placeOf(from));
    return (
      !taken && this.#move(from, to, { replace: false, isFolder: source.kind === 'folder' }, call)
    );
  }

  /** DELETE takes a folder with all that is in it, so it is only sent after a look. */
  async remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    const isFolder = kind === 'folder';
    const holdsMore = isFolder
      ? (await this.list(path, call)).length > 0
      : (await this.stat(path, call))?.kind === 'folder';
    const mayHideMore = isFolder && this.capabilities.hidesDotNames && !OWN_FOLDER.test(path);
    if (holdsMore || mayHideMore) throw notEmpty(this.#client.placeOf(path));
    await this.#client.ask({ method: 'DELETE', path, isFolder }, call);
  }

  close(): void {
    this.#client.close();
  }

  async #move(
    from: string,
    to: string,
    { replace, isFolder }: { replace: boolean; isFolder: boolean },
    call: CallOptions,
  ): Promise<boolean> {
    const headers = {
      destination: this.#client.urlOf(to, isFolder),
      overwrite: replace ? 'T' : 'F',
    };
    return (
      (await this.#client.ask({ method: 'MOVE', path: from, isFolder, headers }, call, 412)) !== 412
    );
  }

  async #propfind(path: string, depth: 0 | 1, call: CallOptions): Promise<Resource[]> {
    const headers = { depth, 'content-type': 'application/xml; charset=utf-8' };
    const request = {
      method: 'PROPFIND',
      path,
      isFolder: depth === 1,
      headers,
      body: PROPFIND_BODY,
    };
    const answer = await this.#client.send(request, call);
    if (answer.status !== 207) {
      await answer.discard();
      throw this.#client.failure(answer.status, path);
    }
    const resources = await readMultistatus(answer.chunks(), this.#client.placeOf(path));
    // nginx's own DAV module is told from a server behind nginx by its silence about ETags.
    const knowsTags = resources.some(
      ({ properties, admitsGaps }) => admitsGaps ?? properties.has('getetag'),
    );
    if (!knowsTags && /^nginx/.test(String(answer.headers.server)))
      this.capabilities.hidesDotNames = true;
    return resources;
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new DavRemote(new DavClient(account, services));
}
