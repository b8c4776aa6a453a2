import { REMOTE_SCHEMES, type RemoteScheme } from './backends/index.ts';

/** At least two characters, since `C:` is a drive. */
const LOCATION_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,62}[\p{L}\p{M}\p{N}]$/u;
const SCHEME = /^([a-z][a-z\d+.-]+):\/\//i;
/** As in rsync and scp: a colon before the first slash, unless it follows a drive letter. */
const COLON_BEFORE_SLASH = /^(?![a-z]:)\s*[^\s/\\:]*:/i;

export function isLocationName(name: string): boolean {
  return LOCATION_NAME.test(name);
}

/** Of `scheme://…`, in lower case. */
export function schemeOf(text: string): string | undefined {
  return SCHEME.exec(text)?.[1]?.toLowerCase();
}

export function isRemoteScheme(scheme: string | undefined): scheme is RemoteScheme {
  return (REMOTE_SCHEMES as readonly unknown[]).includes(scheme);
}

/** Splits `name:path`, whether or not such a location is saved. */
export function splitSavedAddress(text: string): { name: string; path: string } | undefined {
  const colon = text.indexOf(':');
  const name = text.slice(0, Math.max(0, colon));
  return isLocationName(name) && !SCHEME.test(text)
    ? { name, path: text.slice(colon + 1) }
    : undefined;
}

/**
 * Whether the text looks like an address, valid or not: `scheme://…`, `name:path` or
 * `user@host:path`. A full local path never does.
 */
export function isRemoteAddress(text: string): boolean {
  return COLON_BEFORE_SLASH.test(text) || splitSavedAddress(text) !== undefined;
}
