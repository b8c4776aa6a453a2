import { msg } from '../../../../shared/messages/message.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Entry } from '../location.ts';
import { lastName, parentPath } from '../paths.ts';
import { badListing, ignoreMissing } from '../remote/remote-errors.ts';
import type { DavClient } from './dav-client.ts';
import {
  entryOf,
  membersOf,
  PROPFIND_BODY,
  readMultistatus,
  type Resource,
} from './multistatus.ts';

const NEXT_PAGE = /<([^>]*)>[^,<]*;\s*rel="?next\b/i;

async function propfind(
  client: DavClient,
  target: { path: string; depth: 0 | 1; page?: URL | undefined },
  call: CallOptions,
): Promise<{ resources: Resource[]; next: string | undefined }> {
  const { path, depth, page } = target;
  const headers = { depth, 'content-type': 'application/xml; charset=utf-8' };
  const request = { method: 'PROPFIND', path, isFolder: depth === 1, headers, body: PROPFIND_BODY };
  const answer = await client.send(
    { ...request, target: page && page.pathname + page.search },
    call,
  );
  if (answer.status !== 207) {
    await answer.discard();
    throw client.failure(answer.status, path);
  }
  const resources = await readMultistatus(answer.chunks(), client.displayPathOf(path));
  // nginx's own DAV module is told from a server behind nginx by its silence about ETags.
  const knowsTags = resources.some(
    ({ properties, admitsGaps }) => admitsGaps ?? properties.has('getetag'),
  );
  if (!knowsTags && /^nginx/.test(String(answer.headers.server)))
    client.capabilities.hidesDotNames = true;
  return { resources, next: NEXT_PAGE.exec(answer.headers.link ?? '')?.[1] };
}

export async function statResource(
  client: DavClient,
  path: string,
  call: CallOptions,
): Promise<Entry | null> {
  const resource = (await propfind(client, { path, depth: 0 }, call).catch(ignoreMissing))
    ?.resources[0];
  if (!resource || resource.status === 404) return null;
  return entryOf(resource, lastName(path), client.displayPathOf(parentPath(path)));
}

/** Some servers send a long listing in pages, each with a `Link` to the next. */
export async function listMembers(
  client: DavClient,
  folder: string,
  call: CallOptions,
): Promise<Entry[]> {
  const displayPath = client.displayPathOf(folder);
  const base = client.urlOf(folder, true);
  const pages: Resource[][] = [];
  const visited = new Set<string>();
  for (let page: URL | undefined; ;) {
    const { resources, next } = await propfind(client, { path: folder, depth: 1, page }, call);
    pages.push(resources);
    if (next === undefined)
      return membersOf(pages.flat(), folder.split('/').filter(Boolean), displayPath);
    if (visited.has(next) || !URL.canParse(next, base))
      throw badListing(displayPath, msg('listing.incomplete'));
    visited.add(next);
    page = new URL(next, base);
  }
}
