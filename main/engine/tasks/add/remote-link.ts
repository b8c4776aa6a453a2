import { basename } from 'node:path';
import {
  isRemoteAddress,
  isRemoteScheme,
  schemeOf,
  splitSavedAddress,
} from '../../../../shared/address.ts';
import type { AccessRequest, DownloadItem } from '../../../../shared/api/downloads.ts';
import { parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { formatServerAddress, parseServerAddress } from '../../../../shared/server-address.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { splitScpAddress } from '../../../../shared/scp-address.ts';
import { acceptAddress } from '../../backends/open.ts';
import { findLocation } from '../../backends/saved/repository.ts';
import type { TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { draftFromServer } from '../copy/create.ts';
import type { CopySpec } from '../copy/spec.ts';

/** These have the form `host:path` too, as does a web link with a port and no scheme. */
const NOT_A_HOST =
  /^(?:(?:https?|file|mailto|magnet|thunder|flashget|qqdl|ed2k|data|blob|about|javascript|tel|urn):|[^/:]*:\d+(?:[/?#]|$)|[^/:@]*:[^/]*@)/i;

function isRemoteLink(text: string, { store }: Services): boolean {
  const scheme = schemeOf(text);
  if (scheme !== undefined) return isRemoteScheme(scheme);
  const saved = splitSavedAddress(text);
  if (saved && findLocation(store.sql, saved.name)) return true;
  return isRemoteAddress(text) && splitScpAddress(text) !== undefined && !NOT_A_HOST.test(text);
}

/** Null unless the item names a remote location. A `SluiceError` rejects that item alone. */
export function draftRemoteDownload(
  item: DownloadItem,
  dir: string,
  services: Services,
  access: AccessRequest = {},
): Promise<TaskDraft> | null {
  const text = item.url.trim();
  return isRemoteLink(text, services) ? draft({ ...item, url: text }, dir, services, access) : null;
}

function withLogin(text: string, { login, anonymous }: AccessRequest): string {
  const scheme = schemeOf(text);
  const { address, password } = scheme ? parseServerAddress(text) : {};
  const given = login && 'user' in login && password === undefined ? login : undefined;
  const isSelfContained = !address?.user || Boolean(given) || password !== undefined;
  // Any other address draws on what this computer holds: saved logins, SSH keys, AWS credentials.
  if (anonymous && !(/^(ftp|dav)/.test(scheme ?? '') && isSelfContained))
    throw new SluiceError('forbidden', msg('address.anonymous'));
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
    item.mirrors?.length && msg('address.noMirrors'),
    (access.proxy ?? 'direct') !== 'direct' && msg('address.noOwnProxy'),
    (access.caFile ?? access.clientCertificate) && msg('address.noOwnCertificates'),
  ].find(Boolean);
  if (unfit) throw new SluiceError('unsupported', unfit);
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
