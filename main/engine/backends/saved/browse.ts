import type {
  BrowsedFolder,
  HostKey,
  LocationDraft,
  TestResult,
} from '../../../../shared/api/locations.ts';
import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import type { Services } from '../../core/services.ts';
import type { Entry } from '../location.ts';
import { openRemote, sharedRemoteOf } from '../remote/open-remote.ts';
import { resolveServerAddress, type ResolvedAddress } from '../remote/resolve-address.ts';
import { resolveTypedAddress } from '../remote/typed-address.ts';
import { UnknownHostKey } from '../sftp/host-keys.ts';
import { fingerprintOf, typeOf } from '../sftp/known-hosts.ts';
import { checkDraft, keepsSecrets } from './validate.ts';
import { findLocation, secretNameOf } from './repository.ts';

// Requests to a server for a user who is waiting, outside any task.

/** For `services.shared`: ends these requests when the engine closes. */
function createClosingSignal(services: Services): AbortSignal {
  const closing = new AbortController();
  services.onClose(() => closing.abort(new SluiceError('engine-closed', msg('location.closing'))));
  return closing.signal;
}

async function entriesAt(resolved: ResolvedAddress, services: Services): Promise<Entry[]> {
  (await sharedRemoteOf(resolved, services)).gate?.forgetRefusal();
  const location = await openRemote(resolved, services);
  const [listing = []] = await location.list([''], services.shared(createClosingSignal));
  if (!Array.isArray(listing)) throw SluiceError.from(listing);
  return listing;
}

async function resolveDraft(draft: LocationDraft, services: Services): Promise<ResolvedAddress> {
  const checked = checkDraft(draft);
  const saved = findLocation(services.store.sql, draft.name);
  const locationId = saved && keepsSecrets(saved, checked) ? saved.id : undefined;
  const kept =
    locationId === undefined
      ? undefined
      : await services.shared(createSecretStore).get(secretNameOf(locationId));
  const resolved = resolveServerAddress(checked.address);
  return {
    ...resolved,
    account: { ...resolved.account, login: checked.login, locationId },
    password: checked.secret ?? kept ?? '',
  };
}

function hostKeyIn({ offered: { destination, host, key } }: UnknownHostKey): HostKey {
  return {
    address: `sftp://${destination}`,
    host,
    type: typeOf(key),
    fingerprint: fingerprintOf(key),
  };
}

export async function testLocation(
  what: LocationDraft | { address: string },
  services: Services,
): Promise<TestResult> {
  try {
    const resolved =
      'name' in what
        ? await resolveDraft(what, services)
        : await resolveTypedAddress(what.address, services);
    return { ok: true, entries: (await entriesAt(resolved, services)).length };
  } catch (error) {
    const hostKey = error instanceof UnknownHostKey ? hostKeyIn(error) : undefined;
    return { ok: false, error: toErrorInfo(error), hostKey };
  }
}

export async function browse(address: string, services: Services): Promise<BrowsedFolder> {
  const resolved = await resolveTypedAddress(address, services);
  const { names } = resolved;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const entries = (await entriesAt(resolved, services))
    .map(({ name, kind, size, mtimeMs }) => ({
      name,
      kind,
      size,
      mtimeMs,
      address: resolved.format([...names, name]),
    }))
    .sort(
      (a, b) =>
        Number(b.kind === 'folder') - Number(a.kind === 'folder') ||
        collator.compare(a.name, b.name),
    );
  return {
    address: resolved.format(names),
    entries,
  };
}

export async function trustHost(
  typed: string,
  fingerprint: string,
  services: Services,
): Promise<void> {
  const { address } = (await resolveTypedAddress(typed, services)).account;
  if (address.scheme !== 'sftp') throw new SluiceError('invalid-input', msg('ssh.onlySftp'));
  const { trustHostKey } = await import('../sftp/trust-host.ts');
  await trustHostKey(address, fingerprint, services, {
    signal: services.shared(createClosingSignal),
    timeoutMs: services.store.settings.current.stallTimeoutMs,
  });
}
