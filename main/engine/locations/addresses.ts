import { requireAbsolute } from '../disk/file-names.ts';
import type { Services } from '../services.ts';
import { NO_HOST } from '../store/task-record.ts';
import { LocalLocation } from './local/local-location.ts';
import type { Location } from './location.ts';

export interface Address {
  /** In its usual form and without a secret, so it can be stored and shown. */
  text: string;
  /** What the per-host limit counts it under. */
  host: string;
}

/** Checks a place that the user named. */
export function acceptAddress(typed: string, _services: Services): Promise<Address> {
  return Promise.resolve(typed).then((path) => ({ text: requireAbsolute(path), host: NO_HOST }));
}

/** Takes the text of an accepted address. Connections are pooled, so there is nothing to close. */
export function openLocation(address: string, { workers }: Services): Promise<Location> {
  return Promise.resolve(new LocalLocation(address, workers));
}
