import type { AccessRequest, DownloadItem } from '../../../shared/api/downloads.ts';
import type { DocumentSource, LinkList, ReadRequest } from '../../../shared/api/links.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { isMetalinkName } from '../../../shared/link-forms.ts';
import { msg } from '../../../shared/messages/message.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Services } from '../core/services.ts';
import { loadDocument } from './documents.ts';
import { isWebLink } from './link-text.ts';
import { ListBuilder } from './list-builder.ts';
import { parseList } from './parse-list.ts';

/** A builder that starts with what `list` had to say, for its items to be gone through again. */
function revising({ format, problems, notes }: LinkList): ListBuilder {
  const builder = new ListBuilder(format, { patterns: false });
  Object.assign(builder.list, { problems, notes });
  return builder;
}

/** A name or a checksum beside the link shows that the Metalink itself is wanted. */
function leadsToMetalink({ url, name, checksum }: DownloadItem): boolean {
  return isMetalinkName(url) && isWebLink(url) && name === undefined && !checksum;
}

function accessFor({ headers = [], foreign }: DownloadItem, access: AccessRequest = {}) {
  return foreign
    ? { ...access, login: undefined, headers }
    : { ...access, headers: [...(access.headers ?? []), ...headers] };
}

async function followMetalinks(list: LinkList, request: ReadRequest, services: Services) {
  if (!list.items.some(leadsToMetalink)) return list;
  const builder = revising(list);
  for (const [index, item] of list.items.entries()) {
    const line = list.lines[index] ?? 0;
    if (!leadsToMetalink(item)) {
      builder.addItem(line, item);
      continue;
    }
    const { url, dir, foreign } = item;
    const access = accessFor(item, request.access);
    try {
      const inner = await parseList(await loadDocument({ url }, access, services), false);
      if (inner.format !== 'metalink' || inner.items.length + inner.problems.length === 0)
        throw new SluiceError('bad-response', msg('links.metalink-empty'));
      for (const file of inner.items)
        builder.addItem(line, { ...file, ...(dir && { dir }), ...(foreign && { foreign }) });
      for (const { source, error } of inner.problems)
        builder.reject(line, source, SluiceError.from(error));
      for (const { template } of inner.notes) builder.note(line, template);
    } catch (error) {
      builder.reject(line, url, error);
    }
  }
  return builder.list;
}

async function addChecksums(list: LinkList, text: string): Promise<LinkList> {
  const checksumOf = await (await import('./formats/checksum-file.ts')).readChecksumFile(text);
  const builder = revising(list);
  await inSlices(list.items, (items, offset) => {
    for (const [index, item] of items.entries()) {
      const line = list.lines[offset + index] ?? 0;
      const checksum = builder.attempt(line, item.url, () => {
        const listed = checksumOf(item, list.items.length === 1);
        if (item.checksum?.algorithm !== listed.algorithm || item.checksum.hex === listed.hex)
          return listed;
        throw new SluiceError('checksum-mismatch', msg('links.checksums-disagree'));
      });
      if (checksum) builder.addItem(line, { ...item, checksum });
    }
  });
  return builder.list;
}

async function listOf(links: string[], name: string | undefined, patterns: boolean) {
  const builder = new ListBuilder('text', { patterns });
  for (const [index, link] of links.entries())
    await builder.add(index + 1, [link.trim()], name === undefined ? undefined : { name });
  return builder.list;
}

export async function readLinks(request: ReadRequest, services: Services): Promise<LinkList> {
  const load = (source: DocumentSource) => loadDocument(source, request.access, services);
  const { from, patterns = true } = request;
  let list = await ('links' in from
    ? listOf(from.links, from.name, patterns)
    : parseList(await load(from), patterns));
  if (request.followMetalinks) list = await followMetalinks(list, request, services);
  if (request.checksums) list = await addChecksums(list, (await load(request.checksums)).text);
  list.problems.sort((a, b) => a.line - b.line);
  return list;
}
