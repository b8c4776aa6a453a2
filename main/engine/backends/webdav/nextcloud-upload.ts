import { createHash } from 'node:crypto';
import { ignore } from '../../../base/async/abort.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { StagedFile, StageRequest } from '../location.ts';
import { ignoreMissing } from '../remote/remote-errors.ts';
import { unstoppable } from '../remote/remote.ts';
import type { DavClient } from './dav-client.ts';
import { listMembers, statResource } from './dav-properties.ts';
import { startUpload, timeHeader, type Upload } from './dav-upload.ts';

// Nextcloud's chunked upload, version 2. Chunks wait in a folder outside the user's files, and a
// MOVE of its `.file` joins them. That MOVE writes into an existing file and so keeps its id,
// shares and comments, which an ordinary MOVE deletes.

/** The server wants at least 5 MB in each chunk but the last, and at most 10,000 chunks. */
const MIN_CHUNK_BYTES = 10 << 20;
const MAX_CHUNKS = 10_000;
/** The server is silent while it joins the chunks. */
const JOIN_TIMEOUT_FACTOR = 20;
const USER_FILES = /^((?:.*?\/)?remote\.php\/dav)\/files\/([^/]+)\/./;
const LEGACY_FILES = /^((?:.*?\/)?remote\.php)\/webdav\/./;

export const isChunkedSize = (size: number): boolean => size > MIN_CHUNK_BYTES;

export interface ChunkPaths {
  /** Holds the chunks. */
  folder: string;
  /** The file's path in the API that takes chunks. */
  destination: string;
}

/** Undefined unless the path has the form of Nextcloud's or ownCloud's. */
export function chunkPathsOf(
  { path, via }: Pick<StageRequest, 'path' | 'via'>,
  loginName: string,
): ChunkPaths | undefined {
  const destination = loginName
    ? path.replace(
        LEGACY_FILES,
        (whole, base: string) => `${base}/dav/files/${loginName}/${whole.slice(-1)}`,
      )
    : path;
  const [, base, user] = USER_FILES.exec(destination) ?? [];
  if (base === undefined || user === undefined) return undefined;
  // Named after the partial file, so that what a crash leaves can always be found.
  const id = createHash('sha256').update(via).digest('hex').slice(0, 32);
  return { folder: `${base}/uploads/${user}/sluice-${id}`, destination };
}

const chunkName = (index: number): string => String(index + 1).padStart(5, '0');

/** How many chunks from the first on are whole. Undefined if the server has dropped the folder. */
async function countChunks(
  client: DavClient,
  folder: string,
  chunkBytes: number,
  call: CallOptions,
): Promise<number | undefined> {
  const members = await listMembers(client, folder, call).catch(ignoreMissing);
  if (!members) return undefined;
  const sizes = new Map(members.map(({ name, size }) => [name, size]));
  let count = 0;
  while (sizes.get(chunkName(count)) === chunkBytes) count++;
  return count;
}

export async function dropChunks(
  client: DavClient,
  { folder }: ChunkPaths,
  call: CallOptions,
): Promise<void> {
  await client.ask({ method: 'DELETE', path: folder, isFolder: true }, call, 403, 404, 405);
}

/** Undefined if the server turns out to take no chunks. */
export async function stageChunks(
  client: DavClient,
  request: StageRequest,
  paths: ChunkPaths,
  call: CallOptions,
): Promise<StagedFile | undefined> {
  const { path, size } = request;
  const { folder } = paths;
  const chunkBytes = Math.max(MIN_CHUNK_BYTES, Math.ceil(size / MAX_CHUNKS));
  const headers = { destination: client.urlOf(paths.destination), 'oc-total-length': size };
  const kept =
    request.resume === chunkBytes ? await countChunks(client, folder, chunkBytes, call) : undefined;
  if (kept === undefined) {
    // Chunks of other content must not be joined with these.
    await dropChunks(client, paths, call);
    const status = await client.ask(
      { method: 'MKCOL', path: folder, isFolder: true, headers },
      call,
      400,
      403,
      404,
      405,
      409,
      501,
    );
    if (status >= 400) return undefined;
  }
  const offset = (kept ?? 0) * chunkBytes;
  let position = offset;
  let chunk: Upload | undefined;

  const startChunk = (): Upload => {
    const via = `${folder}/${chunkName(position / chunkBytes)}`;
    return startUpload(
      client,
      { path, via, size: Math.min(chunkBytes, size - position) },
      headers,
      call,
    );
  };
  return {
    offset,
    async write(bytes) {
      for (let rest = bytes; rest.length > 0;) {
        chunk ??= startChunk();
        const piece = rest.subarray(0, chunkBytes - (position % chunkBytes));
        await chunk.write(piece);
        rest = rest.subarray(piece.length);
        position += piece.length;
        if (position % chunkBytes !== 0 && position < size) continue;
        await chunk.seal();
        chunk = undefined;
      }
    },
    flush: () => Promise.resolve(chunkBytes),
    seal: () => (size === 0 ? startChunk().seal() : Promise.resolve()),
    async publish(replace) {
      const joining = { ...unstoppable(call), timeoutMs: call.timeoutMs * JOIN_TIMEOUT_FACTOR };
      // The server does not heed `Overwrite` here.
      if (!replace && (await statResource(client, path, joining))) return false;
      const move = {
        method: 'MOVE',
        path: `${folder}/.file`,
        headers: { ...headers, ...timeHeader(request), overwrite: replace ? 'T' : 'F' },
      };
      return client.relocate(move, paths.destination, joining);
    },
    close: () => chunk?.close().catch(ignore) ?? Promise.resolve(),
  };
}
