import { basename } from 'node:path';
import { isRemoteScheme, schemeOf, splitSavedAddress } from '../../../shared/address.ts';
import type { DownloadItem } from '../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { acceptAddress } from '../locations/addresses.ts';
import { findLocation } from '../locations/saved/location-rows.ts';
import type { TaskDraft } from '../queue/runner.ts';
import type { Services } from '../services.ts';
import { draftFromServer } from './copy-drafts.ts';
import type { CopySpec } from './copy-task.ts';

/** Null unless the item names a remote location. A `SluiceError` rejects that item alone. */
export function draftRemoteDownload(
  item: DownloadItem,
  dir: string,
  services: Services,
): Promise<TaskDraft> | null {
  const text = item.url.trim();
  const scheme = schemeOf(text);
  // `mailto:x` and `localhost:80/x` have the form of a saved location too.
  const saved = scheme === undefined ? splitSavedAddress(text) : undefined;
  const isRemote = saved ? findLocation(services.store.sql, saved.name) : isRemoteScheme(scheme);
  return isRemote ? draft({ ...item, url: text }, dir, services) : null;
}

async function draft(
  item: DownloadItem,
  dir: string,
  services: Services,
): Promise<TaskDraft<CopySpec>> {
  if (item.mirrors?.length)
    throw new SluiceError(
      'unsupported',
      'Only a download from an http or https link can have mirrors.',
    );
  const checksum =
    item.checksum && parseChecksum(`${item.checksum.algorithm}=${item.checksum.hex}`);
  const source = await acceptAddress(item.url, services, 'borrowed');
  const copy = draftFromServer(
    source,
    dir,
    item.name === undefined ? undefined : basename(item.name),
  );
  return { ...copy, variant: checksum?.hex, spec: { ...copy.spec, checksum, size: item.size } };
}
