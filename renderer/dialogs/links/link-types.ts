import type { FoundLink } from '../../../shared/api/links.ts';
import { passesFilter } from '../../../shared/link-filter.ts';
import { t } from '../../text/translate.ts';

const MAX_EXTENSIONS = 20;

/** All files, all pages, or the files with one extension. */
export type LinkType = 'files' | 'pages' | `.${string}`;

function typesOf({ name, isPage }: FoundLink): LinkType[] {
  if (isPage) return ['pages'];
  const extension = /\.([a-z\d]{1,8})$/i.exec(name)?.[1]?.toLowerCase();
  return extension ? ['files', `.${extension}`] : ['files'];
}

/** The names of the types that occur, the commonest extension first. */
export function typeChoices(links: FoundLink[]): Map<LinkType, string> {
  const counts = new Map<LinkType, number>();
  for (const type of links.flatMap(typesOf)) counts.set(type, (counts.get(type) ?? 0) + 1);
  const extensions = [...counts]
    .filter(([type]) => type.startsWith('.'))
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_EXTENSIONS);
  const choices = new Map<LinkType, string>();
  choices.set('files', t('links.grab.allFiles', { count: counts.get('files') ?? 0 }));
  for (const [extension, count] of extensions)
    choices.set(extension, t('links.grab.extension', { extension, count }));
  const pages = counts.get('pages');
  return pages ? choices.set('pages', t('links.grab.pages', { count: pages })) : choices;
}

/** Of the filter's words, one with `-` in front leaves links out. */
export function shownLinks<Link extends FoundLink>(links: Link[], type: LinkType, filter: string) {
  const words = filter.split(/\s+/).filter((word) => word !== '' && word !== '-');
  const include = words.filter((word) => !word.startsWith('-'));
  const exclude = words.filter((word) => word.startsWith('-')).map((word) => word.slice(1));
  return links.filter(
    (link) => typesOf(link).includes(type) && passesFilter(link, { include, exclude }),
  );
}
