import type { DownloadItem } from '../../../shared/api/downloads.ts';

/** Whether the item is a video to assemble, rather than a file to save as it is. */
export function isPlaylistLink(_url: URL, _item: DownloadItem): boolean {
  return false;
}
