import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { DownloadItem, DownloadRequest } from '../../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import { kindForLink } from '../../../../shared/task-kinds.ts';
import { folderFor } from '../../../../shared/categories.ts';
import { normalizeLink } from '../../../base/text/link-spelling.ts';
import { RequestAccess } from '../../credentials/item-options.ts';
import { draftRemoteDownload } from './remote-link.ts';
import { requireAbsolute, requireRelativeName } from '../../../base/fs/file-names.ts';
import { createFolder } from '../../../base/fs/folders.ts';
import { parseLink } from '../../../base/net/url.ts';
import { TimeSlice } from '../../../base/async/time-slice.ts';
import type { Drafting, TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { nameInLink } from '../../http/file-name.ts';

function normalized(item: DownloadItem): DownloadItem {
  const url = normalizeLink(item.url);
  return url === item.url ? item : { ...item, url };
}

function folderOf(item: DownloadItem, baseDir: string): string {
  const { dir = '', name } = item;
  const own = isAbsolute(dir) ? requireAbsolute(dir) : dir && resolve(baseDir, dir);
  return name === undefined
    ? own || baseDir
    : dirname(resolve(own || baseDir, requireRelativeName(name)));
}

function draftDownload(
  typed: DownloadItem,
  request: DownloadRequest,
  dir: string,
  access: RequestAccess,
): TaskDraft<DownloadSpec> {
  const item = normalized(typed);
  const url = parseLink(item.url);
  const mirrors = item.mirrors?.map((mirror) => parseLink(normalizeLink(mirror))) ?? [];
  const name = item.name === undefined ? undefined : basename(item.name);
  const checksum =
    item.checksum && parseChecksum(`${item.checksum.algorithm}=${item.checksum.hex}`);
  const { connections, lowestSpeed } = request;
  const { size, pieces, maxHeight } = item;
  return {
    kind: kindForLink(url, item),
    host: url.host,
    source: withoutCredentials(item.url.trim()),
    name: name ?? (nameInLink(url) || url.hostname),
    dir,
    variant: checksum?.hex,
    spec: {
      ...access.forItem(url, mirrors, item),
      name,
      connections,
      checksum,
      size,
      pieces,
      maxHeight,
      lowestSpeed,
      as: item.as === 'file' ? item.as : undefined,
    },
  };
}

/** Checks the request and makes its folders. An item whose folder cannot be made is rejected. */
export async function downloadDrafting(
  request: DownloadRequest,
  services: Services,
): Promise<Drafting<DownloadItem>> {
  const settings = services.store.settings.current;
  const dirForAll =
    request.dir ?? (settings.categories.length === 0 ? settings.downloadDir : undefined);
  const chosenDir = dirForAll === undefined ? undefined : requireAbsolute(dirForAll);
  const access = await RequestAccess.of(request, services);
  const dirOf = (item: DownloadItem): string =>
    folderOf(item, chosenDir ?? resolve(folderFor(categoryKeyOf(normalized(item)), settings)));

  // Only what takes waiting is done ahead, so that a long list is never held twice.
  const prepared = new Map<DownloadItem, TaskDraft | SluiceError>();
  const folders = new Map<string, Promise<void>>();
  const slice = new TimeSlice();
  for (const item of request.items) {
    if (slice.isOver) await slice.next();
    try {
      const dir = dirOf(item);
      const remote = draftRemoteDownload(normalized(item), dir, services, request);
      if (remote) prepared.set(item, await remote);
      // Drafting names an item's secrets, which must be stored before its task is.
      else if (!folders.has(dir) || access.mayAddSecrets(normalized(item)))
        draftDownload(item, request, dir, access);
      if (!folders.has(dir)) folders.set(dir, createFolder(dir));
      await folders.get(dir);
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      prepared.set(item, error);
    }
  }
  await access.save();
  return {
    items: request.items,
    describe: ({ url }) => withoutCredentials(url.slice(0, 2000)),
    draft(item) {
      const draft = prepared.get(item) ?? draftDownload(item, request, dirOf(item), access);
      if (draft instanceof SluiceError) throw draft;
      return draft;
    },
  };
}

function categoryKeyOf({ url, name }: DownloadItem): { name: string; host: string } {
  const link = URL.canParse(url) ? new URL(url) : undefined;
  return { name: name ?? (link ? nameInLink(link) : ''), host: link?.hostname ?? '' };
}
