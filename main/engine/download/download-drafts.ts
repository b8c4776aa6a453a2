import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { DownloadItem, DownloadRequest } from '../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { requireAbsolute, requireRelativeName } from '../disk/file-names.ts';
import { createFolder } from '../disk/folders.ts';
import { parseLink, requireSafeHeaders, withoutCredentials } from '../net/links.ts';
import type { Drafting, TaskDraft } from '../queue/runner.ts';
import type { DownloadSpec } from './download-task.ts';
import { nameInLink } from './response-name.ts';

function folderOf(item: DownloadItem, baseDir: string): string {
  const { dir = '', name } = item;
  const own = isAbsolute(dir) ? requireAbsolute(dir) : dir && resolve(baseDir, dir);
  return name === undefined
    ? own || baseDir
    : dirname(resolve(own || baseDir, requireRelativeName(name)));
}

function draftDownload(
  item: DownloadItem,
  request: DownloadRequest,
  dir: string,
): TaskDraft<DownloadSpec> {
  const url = parseLink(item.url);
  const mirrors = item.mirrors?.map((mirror) => parseLink(mirror).href) ?? [];
  const name = item.name === undefined ? undefined : basename(item.name);
  const checksum =
    item.checksum && parseChecksum(`${item.checksum.algorithm}=${item.checksum.hex}`);
  const headers = item.headers ? [...(request.headers ?? []), ...item.headers] : request.headers;
  requireSafeHeaders(item.headers ?? []);
  const { connections, proxy } = request;
  const { size, pieces } = item;
  return {
    kind: 'download',
    host: url.host,
    source: withoutCredentials(item.url.trim()),
    name: name ?? (nameInLink(url) || url.hostname),
    dir,
    variant: checksum?.hex,
    spec: {
      urls: [...new Set([url.href, ...mirrors])],
      name,
      headers,
      proxy,
      connections,
      checksum,
      size,
      pieces,
    },
  };
}

/** Checks the request and makes its folders. An item whose folder cannot be made is rejected. */
export async function downloadDrafting(
  request: DownloadRequest,
  defaultDir: string,
): Promise<Drafting<DownloadItem>> {
  const baseDir = requireAbsolute(request.dir ?? defaultDir);
  requireSafeHeaders(request.headers ?? []);
  const folderFaults = new Map<string, SluiceError | null>();
  for (const item of request.items) {
    let dir: string | undefined;
    try {
      dir = folderOf(item, baseDir);
      if (folderFaults.has(dir)) continue;
      parseLink(item.url);
      folderFaults.set(dir, null);
      await createFolder(dir);
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      // A fault of the item itself comes up again when it is drafted.
      if (dir !== undefined && folderFaults.has(dir)) folderFaults.set(dir, error);
    }
  }
  return {
    items: request.items,
    describe: ({ url }) => withoutCredentials(url.slice(0, 2000)),
    draft(item) {
      const draft = draftDownload(item, request, folderOf(item, baseDir));
      const fault = folderFaults.get(draft.dir);
      if (fault) throw fault;
      return draft;
    },
  };
}
