import { splitSavedAddress } from '../../../../shared/address.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import {
  formatServerAddress,
  namesInPath,
  parseServerAddress,
  type ServerAddress,
} from '../../../../shared/server-address.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Services } from '../../core/services.ts';
import { findLocation } from '../saved/repository.ts';
import type { ServerAccount } from './remote.ts';

/** What a remote address stands for. */
export interface ResolvedAddress {
  account: Omit<ServerAccount, 'secret'>;
  /** The password that the address itself held. */
  password?: string | undefined;
  /** The folder of the saved location, which no path leaves. */
  base: string[];
  names: string[];
  /** The address of other names below the same base. */
  format(names: string[]): string;
}

export function resolveServerAddress(address: ServerAddress): ResolvedAddress {
  return {
    account: { address: { ...address, names: [] }, login: { method: 'password' } },
    base: [],
    names: address.names,
    format: (names) => formatServerAddress({ ...address, names }),
  };
}

/** Takes `scheme://…` or a saved location's `name:path`. */
export function resolveAddress(text: string, { store }: Services): ResolvedAddress {
  const saved = splitSavedAddress(text);
  if (!saved) {
    const { address, password } = parseServerAddress(text);
    return { ...resolveServerAddress(address), password };
  }
  const row = findLocation(store.sql, saved.name);
  if (!row) throw new SluiceError('unknown-item', msg('location.unknown', { name: saved.name }));
  const { address } = parseServerAddress(row.address);
  return {
    account: { address: { ...address, names: [] }, login: row.login, locationId: row.id },
    base: address.names,
    names: namesInPath(saved.path),
    format: (names) => `${row.name}:${names.join('/')}`,
  };
}

export function namesBelow({ names }: ResolvedAddress, path: string): string[] {
  return path === '' ? names : [...names, ...path.split('/')];
}

/** As a `Remote` takes it. */
export function serverPath(resolved: ResolvedAddress, path: string): string {
  return [...resolved.base, ...namesBelow(resolved, path)].join('/').replace(/^\/\//, '/');
}
