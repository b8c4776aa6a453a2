import type { Settings } from './settings.ts';
import type { Category } from './settings/organise.ts';

export interface FileLooks {
  name: string;
  /** Without a port. */
  host: string;
}

export type CategoryRule = Omit<Category, 'folder'>;

function byExtension<Name extends string>(name: Name, extensions: string) {
  return { name, extensions: extensions.split(' '), hosts: [] };
}

/** These only filter the list. They have no folder, so they never change where a file is saved. */
export const DEFAULT_CATEGORIES = [
  byExtension('Video', 'mp4 mkv webm mov avi m4v wmv flv mpg mpeg ts m3u8'),
  byExtension('Music', 'mp3 flac m4a aac ogg opus wav aiff wma'),
  byExtension('Documents', 'pdf epub txt md rtf doc docx odt xls xlsx ods csv ppt pptx odp'),
  byExtension('Archives', 'zip 7z rar tar gz tgz bz2 xz zst iso img'),
  byExtension('Programs', 'exe msi msix dmg pkg deb rpm appimage flatpak apk'),
];

/** The user's categories, then each default one that has no namesake among them. */
export function listedCategories(own: readonly Category[]): CategoryRule[] {
  const taken = new Set(own.map(({ name }) => name.toLowerCase()));
  return [...own, ...DEFAULT_CATEGORIES.filter(({ name }) => !taken.has(name.toLowerCase()))];
}

/** What follows each dot: `a.tar.gz` gives `tar.gz` and `gz`. */
function suffixesOf(text: string): string[] {
  const suffixes: string[] = [];
  for (let dot = text.indexOf('.'); dot >= 0; dot = text.indexOf('.', dot + 1)) {
    suffixes.push(text.slice(dot + 1).toLowerCase());
  }
  return suffixes;
}

/** Finds a file's first matching category. It reads `host` only if a rule needs it. */
export function categoryMatcher<Rule extends CategoryRule>(
  categories: readonly Rule[],
): (name: string, host: () => string) => Rule | undefined {
  const lowered = (words: string[]) => new Set(words.map((word) => word.toLowerCase()));
  const rules = categories.map((category) => ({
    category,
    extensions: lowered(category.extensions),
    hosts: lowered(category.hosts),
  }));
  return (name, host) => {
    const types = suffixesOf(name);
    let domains: string[] | undefined;
    return rules.find(({ extensions, hosts }) => {
      if (extensions.size > 0 && !types.some((type) => extensions.has(type))) return false;
      if (hosts.size === 0) return true;
      domains ??= suffixesOf(`.${host().replace(/\.$/, '')}`);
      return domains.some((domain) => hosts.has(domain));
    })?.category;
  };
}

/** Adding a long list asks once for each link, with the same settings. */
const matchers = new WeakMap<Category[], ReturnType<typeof categoryMatcher<Category>>>();

/** The folder for a download whose user chose none: that of the first matching category. */
export function folderFor(
  { name, host }: FileLooks,
  { categories, downloadDir }: Pick<Settings, 'categories' | 'downloadDir'>,
): string {
  const match = matchers.get(categories) ?? categoryMatcher(categories);
  matchers.set(categories, match);
  const folder = match(name, () => host)?.folder;
  if (folder === undefined) return downloadDir;
  if (/^([/\\]|[a-z]:[/\\])/i.test(folder)) return folder;
  const separator = downloadDir.startsWith('/') ? '/' : '\\';
  return downloadDir.endsWith(separator) ? downloadDir + folder : downloadDir + separator + folder;
}
