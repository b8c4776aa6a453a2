import type { Settings } from './settings.ts';
import type { Category } from './settings/organise.ts';

export interface FileLooks {
  name: string;
  /** Without a port. */
  host: string;
}

function takes({ extensions, hosts }: Category, file: FileLooks): boolean {
  const name = file.name.toLowerCase();
  const host = `.${file.host.toLowerCase().replace(/\.$/, '')}`;
  const meets = (rules: string[], text: string) =>
    rules.length === 0 || rules.some((rule) => text.endsWith(`.${rule.toLowerCase()}`));
  return meets(extensions, name) && meets(hosts, host);
}

/** The folder for a download whose user chose none: that of the first category that takes it. */
export function folderFor(
  file: FileLooks,
  { categories, downloadDir }: Pick<Settings, 'categories' | 'downloadDir'>,
): string {
  const folder = categories.find((category) => takes(category, file))?.folder;
  if (folder === undefined) return downloadDir;
  if (/^([/\\]|[a-z]:[/\\])/i.test(folder)) return folder;
  const separator = downloadDir.startsWith('/') ? '/' : '\\';
  return downloadDir.endsWith(separator) ? downloadDir + folder : downloadDir + separator + folder;
}
