import type { DownloadItem } from '../../shared/api/downloads.ts';
import { safeFileName } from '../base/fs/file-names.ts';
import { percentDecode } from '../base/net/url.ts';

/** The last part of a link's path, or '' if it has none. */
export function nameFromLink(link: string): string {
  const url = [link, `http://${link}`].find((text) => URL.canParse(text) && new URL(text).host);
  if (url === undefined) return '';
  return safeFileName(percentDecode(new URL(url).pathname.split('/').at(-1) ?? '').toString());
}

/** For `-O`. An item keeps a name that it already has. */
export function namedByLink(item: DownloadItem): DownloadItem {
  return { ...item, name: item.name ?? (nameFromLink(item.url) || undefined) };
}
