/** Where people can name a folder or a file, they can name one on a server too. */
export const REMOTE_SCHEMES = ['sftp', 'davs', 'dav', 'ftpes', 'ftps', 'ftp', 's3'] as const;
export type RemoteScheme = (typeof REMOTE_SCHEMES)[number];

/** At least two characters, since `C:` is a drive. */
const LOCATION_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,62}[\p{L}\p{M}\p{N}]$/u;
const SCHEME = /^([a-z][a-z\d+.-]+):\/\//i;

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

/** Whether the text has the form `scheme://…` or `name:path`. A full local path never does. */
export function isRemoteAddress(text: string): boolean {
  return SCHEME.test(text) || splitSavedAddress(text) !== undefined;
}
