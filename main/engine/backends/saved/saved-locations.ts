import type { LocationDraft, SavedLocation } from '../../../../shared/api/locations.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { formatServerAddress } from '../../../../shared/server-address.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import type { Services } from '../../core/services.ts';
import { checkDraft, keepsSecrets, requireLocationName } from './validate.ts';
import {
  allLocations,
  deleteLocation,
  findLocation,
  secretNameOf,
  tokensNameOf,
  writeLocation,
  type LocationRow,
} from './repository.ts';

export function requireLocation(name: string, { store }: Services): LocationRow {
  const row = findLocation(store.sql, name);
  if (!row) throw new SluiceError('unknown-item', msg('location.unknown', { name }));
  return row;
}

async function viewOf({ id, ...row }: LocationRow, services: Services): Promise<SavedLocation> {
  const has = async (name: string): Promise<boolean> =>
    Boolean(await services.shared(createSecretStore).get(name));
  const signedIn = row.login.method === 'oauth' ? await has(tokensNameOf(id)) : undefined;
  return { ...row, hasSecret: await has(secretNameOf(id)), signedIn };
}

async function forgetSecrets(id: number, services: Services): Promise<void> {
  const secrets = services.shared(createSecretStore);
  await Promise.all([secrets.delete(secretNameOf(id)), secrets.delete(tokensNameOf(id))]);
}

export function listLocations(services: Services): Promise<SavedLocation[]> {
  return Promise.all(allLocations(services.store.sql).map((row) => viewOf(row, services)));
}

export async function saveLocation(
  draft: LocationDraft & { replace?: boolean | undefined },
  services: Services,
): Promise<SavedLocation> {
  const { sql } = services.store;
  const checked = checkDraft(draft);
  const earlier = findLocation(sql, requireLocationName(draft.name));
  if (earlier && !draft.replace)
    throw new SluiceError('destination-exists', msg('location.exists', { name: earlier.name }));
  if (earlier && !keepsSecrets(earlier, checked)) await forgetSecrets(earlier.id, services);

  // Tasks and sync pairs hold the name as it was first spelled.
  const fields = {
    name: earlier?.name ?? draft.name,
    address: formatServerAddress(checked.address),
    login: checked.login,
  };
  const id = writeLocation(sql, { ...fields, id: earlier?.id ?? null });
  await sql.durable();
  const secrets = services.shared(createSecretStore);
  if (checked.secret) await secrets.set(secretNameOf(id), checked.secret);
  else if (checked.secret === '') await secrets.delete(secretNameOf(id));
  services.events.emit('locations.changed', {});
  return viewOf({ ...fields, id }, services);
}

export async function removeLocation(name: string, services: Services): Promise<void> {
  const { id } = requireLocation(name, services);
  await forgetSecrets(id, services);
  deleteLocation(services.store.sql, id);
  await services.store.sql.durable();
  services.events.emit('locations.changed', {});
}
