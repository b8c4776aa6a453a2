import type { BackendId } from '../../../shared/backends/index.ts';
import type { Services } from '../core/services.ts';
import type { ServerAccount, Remote } from './remote/remote.ts';

interface Protocol {
  /** Connects to nothing until it is used. */
  createRemote(account: ServerAccount, services: Services): Remote;
}

/** One line for each back end. A library loads only when its protocol is first used. */
export const PROTOCOLS: Record<BackendId, () => Promise<Protocol>> = {
  sftp: () => import('./sftp/sftp-remote.ts'),
  webdav: () => import('./webdav/dav-remote.ts'),
  ftp: () => import('./ftp/ftp-remote.ts'),
  s3: () => import('./s3/s3-remote.ts'),
};
