import type { DownloadItem } from '../../../../shared/api/downloads.ts';
import { isPlaylistName } from '../../../../shared/link-forms.ts';

/** Whether the item is a video to assemble, rather than a file to save as it is. */
export function isPlaylistLink(url: URL, { as, name = '' }: DownloadItem): boolean {
  // Whoever names the result `.m3u8` wants the playlist itself.
  return as ? as === 'hls' : isPlaylistName(url.pathname) && !/\.m3u8?$/i.test(name);
}
