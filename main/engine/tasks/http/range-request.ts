import type { ByteRange } from '../../../../shared/task.ts';
import type { HeaderList } from '../../../base/net/http-message.ts';
import type { Services } from '../../core/services.ts';
import type { Access, HttpResponse } from '../../http/client.ts';
import { FtpRedirect } from '../../http/redirects.ts';
import { createHostConnections } from '../../transfer/host-connections.ts';

export interface SourceOptions {
  services: Services;
  access: Access;
  /** Credentials are for the origin of this link; a mirror has only its own. */
  firstLink: string;
  readonly stallTimeoutMs: number;
  onWait?: (host: string) => void;
}

export interface Attempt {
  signal: AbortSignal;
  range?: ByteRange | undefined;
  ifRange?: string | null;
  isSegment?: boolean;
  surplus?: boolean;
}

/** Sends one GET. It gives no latency if it had to wait for its host, or was redirected to FTP. */
export async function requestRange(
  url: URL,
  trusted: URL,
  { signal, range, ifRange, surplus, isSegment: ownConnection }: Attempt,
  { services, access, stallTimeoutMs, onWait }: SourceOptions,
): Promise<{ response: HttpResponse; latencyMs?: number | undefined }> {
  const last = range && range.end !== Infinity ? range.end - 1 : '';
  const protocolHeaders: HeaderList = [
    ...(range ? [['Range', `bytes=${range.start}-${last}`] as const] : []),
    ...(ifRange ? [['If-Range', ifRange] as const] : []),
  ];
  const request = { url, trusted, access, protocolHeaders, signal, stallTimeoutMs };
  const startedAt = performance.now();
  const timing = { isValid: true };
  try {
    const response = await services.shared(createHostConnections).get({
      ...request,
      ownConnection,
      surplus,
      onWait(host) {
        timing.isValid = false;
        onWait?.(host);
      },
    });
    return { response, latencyMs: timing.isValid ? performance.now() - startedAt : undefined };
  } catch (error) {
    if (!(error instanceof FtpRedirect)) throw error;
    const { getOverFtp } = await import('./ftp-redirect.ts');
    return { response: await getOverFtp(error.url, range, request, services) };
  }
}
