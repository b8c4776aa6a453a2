import { basename } from 'node:path';
import { isRemoteAddress } from '../../../shared/address.ts';
import { requireAbsolute } from '../../base/fs/file-names.ts';
import { createFolder, liesWithin } from '../../base/fs/folders.ts';
import type { Services } from '../core/services.ts';
import { NO_HOST } from '../core/store/task-record.ts';
import { LocalLocation } from './local/local-location.ts';
import type { Address, Location } from './location.ts';
import type { PasswordLife } from '../credentials/address-passwords.ts';

export type { Address };

/** A task's context fits. Without it, the settings apply. */
export interface TimeoutOptions {
  stallTimeoutMs: number;
}

const remotes = () => import('./remote/remote-addresses.ts');

/** Checks an address that the user named, and moves its password, if any, to the secret store. */
export async function acceptAddress(
  typed: string,
  services: Services,
  passwordLife: PasswordLife = 'kept',
): Promise<Address> {
  if (isRemoteAddress(typed)) return (await remotes()).accept(typed, services, passwordLife);
  const text = requireAbsolute(typed);
  return { text, host: NO_HOST, name: basename(text) };
}

// The rest take the text of an accepted address.

/** Connections are pooled, so there is nothing to close. */
export async function openLocation(
  address: string,
  services: Services,
  timeouts?: TimeoutOptions,
): Promise<Location> {
  return isRemoteAddress(address)
    ? (await remotes()).open(address, services, timeouts?.stallTimeoutMs)
    : new LocalLocation(address, services.workers);
}

/** Makes the folder and its parents, unless they exist. */
export async function createFolderAt(
  address: string,
  services: Services,
  signal: AbortSignal,
  timeouts?: TimeoutOptions,
): Promise<void> {
  if (!isRemoteAddress(address)) return createFolder(address);
  return (await remotes()).create(address, services, signal, timeouts?.stallTimeoutMs);
}

/** Whether `inner` is `outer` or lies below it. */
export async function addressLiesWithin(
  inner: string,
  outer: string,
  services: Services,
): Promise<boolean> {
  if (isRemoteAddress(inner) !== isRemoteAddress(outer)) return false;
  return isRemoteAddress(inner)
    ? (await remotes()).liesWithin(inner, outer, services)
    : liesWithin(inner, outer);
}

export async function addressesOverlap(a: string, b: string, services: Services): Promise<boolean> {
  return (await addressLiesWithin(a, b, services)) || addressLiesWithin(b, a, services);
}
