import { isWebLink } from '../../rpc/web-links.ts';

const MAX_LINKS = 1000;

/**
 * The web links in `sluice://add?url=LINK&url=LINK` or in `sluice://https://HOST/PATH`. Null for
 * a link of another scheme.
 */
export function linksOffered(link: string): string[] | null {
  const rest = /^sluice:\/*(.*)$/is.exec(link)?.[1];
  if (rest === undefined) return null;
  const query = /^add\/?\?([^#]*)/i.exec(rest)?.[1];
  // A browser reads "https:" as a host with an empty port, and drops the colon.
  const given =
    query === undefined
      ? [rest.replace(/^(https?)\/\//i, '$1://')]
      : new URLSearchParams(query).getAll('url');
  // Parsing takes out line breaks, with which one link could become two in the dialog.
  return given
    .filter(isWebLink)
    .slice(0, MAX_LINKS)
    .map((text) => new URL(text).href);
}
