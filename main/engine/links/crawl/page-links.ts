import { Parser } from 'htmlparser2';
import { MAX_GRABBED_LINKS, MAX_PAGE_DEPTH, limitExceeded } from '../../../base/text/limits.ts';
import { resolveLink } from '../../../base/net/url.ts';
import { isDownloadableLink } from '../link-text.ts';
import { slicesOf } from '../../../base/text/text-slices.ts';

const MAX_LABEL_LENGTH = 200;
/** By element, the attributes that lead to something a person might save. */
const LINK_ATTRIBUTES = new Map([
  ['a', ['href']],
  ['area', ['href']],
  ['img', ['src', 'data-src', 'srcset']],
  ['source', ['src', 'srcset']],
  ['video', ['src']],
  ['audio', ['src']],
  ['track', ['src']],
  ['embed', ['src']],
  ['object', ['data']],
]);

export interface PageLink {
  url: URL;
  label: string;
  /** The page shows it or offers it for saving, so it is a file whatever its name. */
  isFile: boolean;
}

/** The candidate with the highest width or density. */
function largestOf(sourceSet: string): string {
  // A link may hold commas, so only one after a size or before a space ends a candidate.
  const candidates = sourceSet.split(/(?<=\s[\d.]{1,8}[wx]),|,\s/).map((candidate) => {
    const [link = '', size = '1'] = candidate.trim().split(/\s+/);
    return { link, size: parseFloat(size) };
  });
  return candidates.sort((a, b) => b.size - a.size)[0]?.link ?? '';
}

function resolved(reference: string, base: URL): URL | undefined {
  if (!URL.canParse(reference, base.href)) return undefined;
  const url = resolveLink(reference.replace(/#.*/s, ''), base);
  return isDownloadableLink(url.href) ? url : undefined;
}

/** The links in a page as it was sent; its scripts are not run. */
export async function linksInPage(html: string, pageUrl: URL): Promise<PageLink[]> {
  const links: PageLink[] = [];
  let base: URL | undefined;
  let anchor: PageLink | undefined;
  let depth = 0;
  const parser = new Parser({
    onopentag(name, attributes) {
      if (++depth > MAX_PAGE_DEPTH) throw limitExceeded('too-many.page-levels', MAX_PAGE_DEPTH);
      if (name === 'base' && attributes.href) base ??= resolved(attributes.href, pageUrl);
      if (name === 'a') anchor = undefined;
      for (const attribute of LINK_ATTRIBUTES.get(name) ?? []) {
        const value = attributes[attribute]?.trim();
        if (!value || value.startsWith('#')) continue;
        const reference = attribute === 'srcset' ? largestOf(value) : value;
        const url = resolved(reference, base ?? pageUrl);
        if (!url) continue;
        const isFile = attribute !== 'href' || 'download' in attributes;
        const link = { url, label: attributes.alt ?? '', isFile };
        if (name === 'a') anchor = link;
        if (links.push(link) > MAX_GRABBED_LINKS)
          throw limitExceeded('too-many.page-links', MAX_GRABBED_LINKS);
      }
    },
    ontext(text) {
      if (anchor && anchor.label.length < MAX_LABEL_LENGTH)
        anchor.label = (anchor.label + text).replace(/\s+/g, ' ');
    },
    onclosetag(name) {
      depth--;
      if (name === 'a') anchor = undefined;
    },
  });
  for await (const slice of slicesOf(html)) parser.write(slice);
  parser.end();
  for (const link of links) link.label = link.label.trim().slice(0, MAX_LABEL_LENGTH);
  return links;
}
