import type { FoundLink, Grabbed, GrabRequest } from '../../../shared/api/links.ts';
import { hasCode, SluiceError, toErrorInfo } from '../../../shared/errors.ts';
import { forEachLimited, inSlices } from '../concurrency/batches.ts';
import { safeFileName } from '../disk/file-names.ts';
import { nameInLink } from '../download/response-name.ts';
import { decodeText, percentDecode, withoutCredentials } from '../net/links.ts';
import type { Services } from '../services.ts';
import { MAX_GRABBED_FOLDERS, MAX_GRABBED_LINKS, MAX_MARKUP_BYTES, tooMany } from './limits.ts';
import { linksInPage, type PageLink } from './page-links.ts';
import { decodeDocument } from './text-decoding.ts';
import { documentOf, openWebReader, type WebReader } from './web-reader.ts';

const PAGES_AT_ONCE = 4;
const PAGE_NAME = /^[^.]*$|\.(?:[sx]?html?|php\d?|aspx?|jsp|cgi|cfm)$/i;

interface Page {
  url: URL;
  links: PageLink[];
  /** A server's listing of a folder, in which all that is not a folder is a file. */
  isIndex: boolean;
}

async function readPage(reader: WebReader, url: URL): Promise<Page> {
  const response = await reader.get(url);
  const isLabelled = /html/i.test(response.headers.get('content-type') ?? '');
  if (response.status === 200 && !isLabelled && !response.headers.has('content-encoding')) {
    if (!/^\s*</.test((await response.body.peek(64)).toString('utf8', 0, 64))) {
      response.body.close();
      throw new SluiceError('unsupported', 'The link is a file, not a page. Download it instead.');
    }
  }
  const { bytes, charset } = await documentOf(response, 'A page', MAX_MARKUP_BYTES);
  const html = decodeDocument(bytes, charset);
  const isIndex = /<title>\s*(?:Index of|Directory listing)/i.test(html.slice(0, 4096));
  return { url: response.url, links: await linksInPage(html, response.url), isIndex };
}

/** The link's path inside the folder, if it lies there. */
function pathBelow(folder: URL, url: URL): string | undefined {
  const isInside = url.origin === folder.origin && url.pathname.startsWith(folder.pathname);
  return isInside ? url.pathname.slice(folder.pathname.length) : undefined;
}

function safeFolder(path: string): string {
  const names = path.split('/').slice(0, -1);
  const safe = names.map((name) => safeFileName(decodeText(percentDecode(name))));
  return safe.map((name) => name || '_').join('/');
}

/** Gathers the links of a page and of the folders under it. */
class Harvest {
  readonly links = new Map<string, FoundLink>();
  readonly #root: URL;
  readonly #start: URL;
  readonly #seenFolders = new Set(['']);

  constructor(start: URL, firstPage: URL) {
    this.#start = start;
    this.#root = new URL('.', firstPage);
  }

  /** Returns the subfolders that have not been seen yet, if they are to be read. */
  async add(page: Page, { isFirst, goesDeeper }: { isFirst: boolean; goesDeeper: boolean }) {
    const folders: URL[] = [];
    await inSlices(page.links, (links) => {
      for (const link of links) {
        const { url } = link;
        const below = pathBelow(this.#root, url);
        const isFolder = url.pathname.endsWith('/') && !link.isFile;
        if (isFolder && below !== undefined && goesDeeper) {
          if (!this.#seenFolders.has(below)) folders.push(new URL(url.pathname, url));
          this.#seenFolders.add(below);
        } else if (page.isIndex && (below === undefined || (isFolder && url.search !== ''))) {
          // An index's parent folder, icons and sort orders.
        } else if (isFirst || (below !== undefined && !this.#seenFolders.has(below))) {
          this.#keep(link, page, isFirst ? '' : safeFolder(below ?? ''));
        }
      }
    });
    if (this.#seenFolders.size > MAX_GRABBED_FOLDERS)
      throw tooMany('A grab', MAX_GRABBED_FOLDERS, 'folders');
    return folders;
  }

  #keep({ url, label, isFile }: PageLink, page: Page, dir: string): void {
    const { origin, username, password } = this.#start;
    if (url.origin === origin && url.username === '') Object.assign(url, { username, password });
    const known = this.links.get(url.href);
    if (known) {
      known.label ||= label;
      known.isPage &&= !isFile;
      return;
    }
    const name = nameInLink(url);
    const isPage = !isFile && (page.isIndex ? name === '' : PAGE_NAME.test(name));
    this.links.set(url.href, {
      item: { url: url.href, ...(dir && { dir }) },
      name: name || (/[^/]+\/$/.exec(url.pathname)?.[0] ?? url.host),
      label,
      isPage,
    });
    if (this.links.size > MAX_GRABBED_LINKS) throw tooMany('A grab', MAX_GRABBED_LINKS, 'links');
  }
}

export async function grabLinks(
  { url, depth = 0, access }: GrabRequest,
  services: Services,
  signal: AbortSignal,
): Promise<Grabbed> {
  const reader = await openWebReader(services, url, access, signal);
  const first = await readPage(reader, reader.start);
  const harvest = new Harvest(reader.start, first.url);
  const unread: Grabbed['unread'] = [];
  let folders = await harvest.add(first, { isFirst: true, goesDeeper: depth > 0 });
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
        if (page) next.push(await harvest.add(page, { isFirst: false, goesDeeper: level < depth }));
      }));
    });
    folders = next.flat();
  }
  return { links: [...harvest.links.values()], unread };
}
