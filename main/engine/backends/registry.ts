import type { RemoteScheme } from '../../../shared/address.ts';
import type { Services } from '../core/services.ts';
import type { ServerAccount, Remote } from './remote/remote.ts';

interface Protocol {
  /** Connects to nothing until it is used. */
  createRemote(account: ServerAccount, services: Services): Remote;
}

/** One line for each scheme. A library loads only when its protocol is first used. */
export const PROTOCOLS: Record<RemoteScheme, () => Promise<Protocol>> = {
  sftp: () => import('./sftp/sftp-remote.ts'),
  dav: () => import('./webdav/dav-remote.ts'),
  davs: () => import('./webdav/dav-remote.ts'),
  ftp: () => import('./ftp/ftp-remote.ts'),
  ftpes: () => import('./ftp/ftp-remote.ts'),
  ftps: () => import('./ftp/ftp-remote.ts'),
  s3: () => import('./s3/s3-remote.ts'),
};
