import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { TaskDraft } from '../queue/runner.ts';
import type { Services } from '../services.ts';

/** Null unless the item names a remote location. A `SluiceError` rejects that item alone. */
export function draftRemoteDownload(
  _item: DownloadItem,
  _dir: string,
  _services: Services,
): Promise<TaskDraft> | null {
  return null;
}
