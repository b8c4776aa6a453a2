import type { Grabbed, GrabRequest } from '../../../../shared/api/links.ts';
import { hasCode, SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { LinkCollector, type Page } from './link-collector.ts';
import { MAX_MARKUP_BYTES } from '../../../base/text/limits.ts';
import { linksInPage } from './page-links.ts';
import { decodeDocument } from '../../../base/text/text-decoding.ts';
import { documentOf, openWebReader, type WebReader } from '../web-reader.ts';

const PAGES_AT_ONCE = 4;
const PEEK_BYTES = 256;

async function readPage(reader: WebReader, url: URL): Promise<Page> {
  const response = await reader.get(url);
  const isLabelled = /html/i.test(response.headers.get('content-type') ?? '');
  const requirePage = (start: string): void => {
    if (isLabelled || start.trimStart().startsWith('<') || start.trim() === '') return;
    response.body.close();
    throw new SluiceError('unsupported', msg('links.is-file'));
  };
  // A large file is told by its start, so that it is not fetched for nothing.
  if (response.status === 200 && !isLabelled && !response.headers.has('content-encoding')) {
    const start = await response.body.peek(PEEK_BYTES);
    if (start.length >= PEEK_BYTES) requirePage(start.toString('utf8', 0, PEEK_BYTES));
  }
  const { bytes, charset } = await documentOf(response, 'too-large.page', MAX_MARKUP_BYTES);
  const html = decodeDocument(bytes, charset).text;
  requirePage(html.slice(0, PEEK_BYTES));
  const isIndex = /<title>\s*(?:Index of|Directory listing)/i.test(html.slice(0, 4096));
  return { url: response.url, links: await linksInPage(html, response.url), isIndex };
}

export async function grabLinks(
  { url, depth = 0, access }: GrabRequest,
  services: Services,
  signal: AbortSignal,
): Promise<Grabbed> {
  const reader = await openWebReader(services, url, access, signal);
  const first = await readPage(reader, reader.start);
  const collector = new LinkCollector(reader.start, first.url);
  const unread: Grabbed['unread'] = [];
  let folders = await collector.add(first, { isFirst: true, goesDeeper: depth > 0 });
  for (let level = 1; folders.length > 0; level++) {
    const next: URL[][] = [];
    // Pages are added in the order of their links, however they arrive, so numbers stay the same.
    let lastAdded = Promise.resolve();
    await forEachLimited(folders, PAGES_AT_ONCE, async (folder) => {
      const reading = readPage(reader, folder).catch((error: unknown) => {
        if (signal.aborted || hasCode(error, 'limit-exceeded')) throw error;
        unread.push({ source: withoutCredentials(folder.href), error: toErrorInfo(error) });
      });
      await (lastAdded = Promise.all([reading, lastAdded]).then(async ([page]) => {
        if (page)
          next.push(await collector.add(page, { isFirst: false, goesDeeper: level < depth }));
      }));
    });
    folders = next.flat();
  }
  return { links: [...collector.links.values()], unread };
}
