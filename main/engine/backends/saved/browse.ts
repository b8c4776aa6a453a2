import type {
  BrowsedFolder,
  HostKey,
  LocationDraft,
  TestResult,
} from '../../../../shared/api/locations.ts';
import { hasCode, SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { splitHost } from '../../../../shared/server-address.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import type { Services } from '../../core/services.ts';
import type { Entry } from '../location.ts';
import { openRemote } from '../remote/open-remote.ts';
import {
  resolveAddress,
  resolveServerAddress,
  type ResolvedAddress,
} from '../remote/resolve-address.ts';
import { UnknownHostKey } from '../sftp/host-keys.ts';
import { fingerprintOf, hostLabel, rememberKey, typeOf } from '../sftp/known-hosts.ts';
import { checkDraft, keepsSecrets } from './validate.ts';
import { findLocation, secretNameOf } from './repository.ts';

// Looks at a server for someone who is waiting, outside any task.

/** For `services.shared`: ends these looks when the engine closes. */
function createClosingSignal(services: Services): AbortSignal {
  const closing = new AbortController();
  services.onClose(() =>
    closing.abort(new SluiceError('engine-closed', 'Sluice is shutting down.')),
  );
  return closing.signal;
}

async function entriesAt(place: ResolvedAddress, services: Services): Promise<Entry[]> {
  const location = await openRemote(place, services);
  const [listing = []] = await location.list([''], services.shared(createClosingSignal));
  if (!Array.isArray(listing)) throw SluiceError.from(listing);
  return listing;
}

async function placeOfDraft(draft: LocationDraft, services: Services): Promise<ResolvedAddress> {
  const checked = checkDraft(draft);
  const saved = findLocation(services.store.sql, draft.name);
  const locationId = saved && keepsSecrets(saved, checked) ? saved.id : undefined;
  const kept =
    locationId === undefined
      ? undefined
      : await services.shared(createSecretStore).get(secretNameOf(locationId));
  const place = resolveServerAddress(checked.address);
  return {
    ...place,
    account: { ...place.account, login: checked.login, locationId },
    password: checked.secret ?? kept ?? '',
  };
}

function hostKeyIn({ host, key }: UnknownHostKey): HostKey {
  return { address: `sftp://${host}`, type: typeOf(key), fingerprint: fingerprintOf(key) };
}

export async function testLocation(
  what: LocationDraft | { address: string },
  services: Services,
): Promise<TestResult> {
  try {
    const place =
      'name' in what ? await placeOfDraft(what, services) : resolveAddress(what.address, services);
    return { ok: true, entries: (await entriesAt(place, services)).length };
  } catch (error) {
    const hostKey = error instanceof UnknownHostKey ? hostKeyIn(error) : undefined;
    return { ok: false, error: toErrorInfo(error), hostKey };
  }
}

export async function browse(address: string, services: Services): Promise<BrowsedFolder> {
  const place = resolveAddress(address, services);
  const { names } = place;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const entries = (await entriesAt(place, services))
    .map(({ name, kind, size, mtimeMs }) => ({
      name,
      kind,
      size,
      mtimeMs,
      address: place.format([...names, name]),
    }))
    .sort(
      (a, b) =>
        Number(b.kind === 'folder') - Number(a.kind === 'folder') ||
        collator.compare(a.name, b.name),
    );
  return {
    address: place.format(names),
    entries,
  };
}

/** A changed key can never be accepted here: its old line has to be removed by hand. */
export async function trustHost(
  address: string,
  fingerprint: string,
  services: Services,
): Promise<void> {
  const { scheme, host } = resolveAddress(address, services).account.address;
  if (scheme !== 'sftp')
    throw new SluiceError('invalid-input', 'Only an SFTP server has a host key.');
  const { probeHostKey } = await import('../sftp/host-key-probe.ts');
  const call = {
    signal: services.shared(createClosingSignal),
    timeoutMs: services.store.settings.current.stallTimeoutMs,
  };
  const { key, objection } = await probeHostKey(host, services.home, call);
  if (hasCode(objection, 'host-key-changed')) throw objection;
  if (fingerprintOf(key) !== fingerprint)
    throw new SluiceError(
      'host-key-changed',
      `The key of ${host} is ${fingerprintOf(key)}, not ${fingerprint}. It was not accepted.`,
    );
  const { hostname, port } = splitHost(host, 22);
  if (objection) await rememberKey(hostLabel(hostname, port), key, services.home);
}
