import { basename } from 'node:path';
import { isRemoteScheme, schemeOf, splitSavedAddress } from '../../../../shared/address.ts';
import type { AccessRequest, DownloadItem } from '../../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { formatServerAddress, parseServerAddress } from '../../../../shared/server-address.ts';
import { acceptAddress } from '../../backends/open.ts';
import { findLocation } from '../../backends/saved/repository.ts';
import type { TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { draftFromServer } from '../copy/create.ts';
import type { CopySpec } from '../copy/spec.ts';

/** Null unless the item names a remote location. A `SluiceError` rejects that item alone. */
export function draftRemoteDownload(
  item: DownloadItem,
  dir: string,
  services: Services,
  access: AccessRequest = {},
): Promise<TaskDraft> | null {
  const text = item.url.trim();
  const scheme = schemeOf(text);
  // `mailto:x` and `localhost:80/x` have the form of a saved location too.
  const saved = scheme === undefined ? splitSavedAddress(text) : undefined;
  const isRemote = saved ? findLocation(services.store.sql, saved.name) : isRemoteScheme(scheme);
  return isRemote ? draft({ ...item, url: text }, dir, services, access) : null;
}

function withLogin(text: string, { login, anonymous }: AccessRequest): string {
  const scheme = schemeOf(text);
  const { address, password } = scheme ? parseServerAddress(text) : {};
  const given = login && 'user' in login && password === undefined ? login : undefined;
  const isSelfContained = !address?.user || Boolean(given) || password !== undefined;
  // Any other address draws on what this computer holds: saved logins, SSH keys, AWS credentials.
  if (anonymous && !(/^(ftp|dav)/.test(scheme ?? '') && isSelfContained))
    throw new SluiceError('forbidden', "This request may not use this computer's logins.");
  if (!address || !given) return text;
  const plain = formatServerAddress({ ...address, user: given.user });
  return plain.replace('@', () => `:${encodeURIComponent(given.password)}@`);
}

async function draft(
  item: DownloadItem,
  dir: string,
  services: Services,
  access: AccessRequest,
): Promise<TaskDraft<CopySpec>> {
  const unfit = [
    item.mirrors?.length && 'mirrors',
    (access.proxy ?? 'direct') !== 'direct' && 'a proxy of its own',
    access.caFile && 'certificates of its own',
  ].find(Boolean);
  if (unfit)
    throw new SluiceError('unsupported', `Only an http or https download can have ${unfit}.`);
  const checksum =
    item.checksum && parseChecksum(`${item.checksum.algorithm}=${item.checksum.hex}`);
  const source = await acceptAddress(withLogin(item.url, access), services, 'borrowed');
  const copy = draftFromServer(
    source,
    dir,
    item.name === undefined ? undefined : basename(item.name),
  );
  return { ...copy, variant: checksum?.hex, spec: { ...copy.spec, checksum, size: item.size } };
}
