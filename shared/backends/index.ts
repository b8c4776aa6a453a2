import type { Backend } from './backend.ts';
import { ftp } from './ftp.ts';
import { s3 } from './s3.ts';
import { sftp } from './sftp.ts';
import { webdav } from './webdav.ts';

const DECLARED = { sftp, webdav, ftp, s3 };

export type BackendId = keyof typeof DECLARED;
export type RemoteScheme = {
  [Id in BackendId]: keyof (typeof DECLARED)[Id]['schemes'];
}[BackendId];

export const BACKENDS: Record<BackendId, Backend> = DECLARED;

type SchemeInfo = Backend['schemes'][string] & { backendId: BackendId };

export const SCHEMES = Object.fromEntries(
  Object.entries(BACKENDS).flatMap(([backendId, { schemes }]) =>
    Object.entries(schemes).map(([scheme, info]) => [scheme, { ...info, backendId }]),
  ),
) as Record<RemoteScheme, SchemeInfo>;

export const REMOTE_SCHEMES = Object.keys(SCHEMES) as RemoteScheme[];

export function backendOf(scheme: RemoteScheme): Backend {
  return BACKENDS[SCHEMES[scheme].backendId];
}
