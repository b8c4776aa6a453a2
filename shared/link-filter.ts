import type { FoundLink } from './api/links.ts';

export interface LinkFilter {
  /** A link has to match one of these, unless there are none. */
  include: string[];
  exclude: string[];
}

/** `*` is any text and `?` any character. It goes back only to the last `*`, so it stays quick. */
function fitsWildcards(text: string, pattern: string): boolean {
  let [at, next, star, starAt] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, starAt] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++starAt, star + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(next));
}

/** Where the link would be saved, inside the chosen folder. */
export function pathOfLink({ item, name }: FoundLink): string {
  return item.dir ? `${item.dir}/${name}` : name;
}

/** A pattern with wildcards is for the whole name or path. Other text may be anywhere. */
function matches(link: FoundLink, pattern: string): boolean {
  const wanted = pattern.toLowerCase();
  const path = pathOfLink(link);
  return /[*?]/.test(wanted)
    ? [link.name, path].some((text) => fitsWildcards(text.toLowerCase(), wanted))
    : [path, link.label, link.item.url].some((text) => text.toLowerCase().includes(wanted));
}

export function passesFilter(link: FoundLink, { include, exclude }: LinkFilter): boolean {
  const matchesLink = (pattern: string): boolean => matches(link, pattern);
  return (include.length === 0 || include.some(matchesLink)) && !exclude.some(matchesLink);
}
