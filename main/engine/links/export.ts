import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ExportRequest } from '../../../shared/api/links.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { msg } from '../../../shared/messages/message.ts';
import {
  numberedNames,
  partNameOf,
  requireAbsolute,
  safeFileName,
} from '../../base/fs/file-names.ts';
import { createFolder } from '../../base/fs/folders.ts';
import type { DownloadSpec } from '../transfer/download-spec.ts';
import type { Services } from '../core/services.ts';
import type { TaskRecord } from '../core/store/task-record.ts';
import { isDownloadableLink } from './link-text.ts';
import { LIST_WRITERS, type ListEntry } from '../../base/text/list-writers.ts';
import { inSlices } from '../../base/async/time-slice.ts';

/** Nothing for a copy or a sync between local folders. */
function entryOf({
  kind,
  source,
  spec,
  dir,
  state,
  bytes,
  path,
  error,
}: TaskRecord): ListEntry | [] {
  if (!traitsOf(kind).isExportable || !isDownloadableLink(source)) return [];
  const { urls = [], name, checksum } = spec as Partial<DownloadSpec>;
  const outcome = { state, bytes, path, error: error?.message };
  return { url: source, mirrors: urls.slice(1), name, dir, checksum, outcome };
}

export async function exportLinks({ selection, format }: ExportRequest, { store }: Services) {
  const { head, write } = LIST_WRITERS[format];
  const pages = [head];
  let count = 0;
  await inSlices(store.tasks.ids(selection), (ids) => {
    const entries = store.tasks.page({ ids }, 0, ids.length).flatMap(entryOf);
    pages.push(entries.map(write).join(''));
    count += entries.length;
  });
  return { text: pages.join(''), count };
}

export async function exportLinksToFile(
  request: ExportRequest & { dir: string; name: string },
  services: Services,
) {
  const [dir, name] = [requireAbsolute(request.dir), safeFileName(request.name)];
  if (name !== request.name || name === '')
    throw new SluiceError('invalid-name', msg('links.bad-export-name', { name: request.name }));
  const { text, count } = await exportLinks(request, services);
  if (count === 0) throw new SluiceError('invalid-input', msg('links.nothing-to-export'));
  await createFolder(dir);
  const content = new TextEncoder().encode(text);
  const partPath = join(dir, partNameOf(name, `.${randomBytes(4).toString('hex')}`));
  const file = { partPath, size: content.length, mtimeMs: Date.now(), replace: false };
  try {
    for (let isWritten = false, names = numberedNames(name); ; isWritten = true) {
      const path = join(dir, names.next().value);
      const commit = { ...file, path, content: isWritten ? undefined : content };
      if (await services.workers.quick('commitFile', commit)) return { path, count };
    }
  } finally {
    await rm(partPath, { force: true });
  }
}
