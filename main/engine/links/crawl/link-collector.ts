import type { FoundLink } from '../../../../shared/api/links.ts';
import { safeFileName } from '../../../base/fs/file-names.ts';
import { nameInLink } from '../../http/file-name.ts';
import { decodeText, exactHref, percentDecode } from '../../../base/net/url.ts';
import {
  MAX_GRABBED_FOLDERS,
  MAX_GRABBED_LINKS,
  limitExceeded,
} from '../../../base/text/limits.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import type { PageLink } from './page-links.ts';

const PAGE_NAME = /^[^.]*$|\.(?:[sx]?html?|php\d?|aspx?|jsp|cgi|cfm)$/i;

export interface Page {
  url: URL;
  links: PageLink[];
  /** A server's listing of a folder, in which all that is not a folder is a file. */
  isIndex: boolean;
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
export class LinkCollector {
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
        // An index also links to its parent folder, its icons and its sort orders.
        if (page.isIndex && (below === undefined || (isFolder && url.search !== ''))) continue;
        if (isFolder && below !== undefined && goesDeeper) {
          if (!this.#seenFolders.has(below)) folders.push(new URL(url.pathname, url));
          this.#seenFolders.add(below);
        } else if (isFirst || (below !== undefined && !this.#seenFolders.has(below))) {
          this.#keep(link, page, isFirst ? '' : safeFolder(below?.replace(/\/$/, '') ?? ''));
        }
      }
    });
    if (this.#seenFolders.size > MAX_GRABBED_FOLDERS)
      throw limitExceeded('too-many.grab-folders', MAX_GRABBED_FOLDERS);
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
      item: {
        url: exactHref(url),
        ...(dir && { dir }),
        ...(url.origin !== origin && { foreign: true }),
      },
      name: name || `${safeFolder(/[^/]+\/$/.exec(url.pathname)?.[0] ?? '') || url.host}/`,
      label,
      isPage,
    });
    if (this.links.size > MAX_GRABBED_LINKS)
      throw limitExceeded('too-many.grab-links', MAX_GRABBED_LINKS);
  }
}
