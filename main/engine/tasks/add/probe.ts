import type { LinkFacts } from '../../../../shared/api/download-edits.ts';
import type { AccessRequest } from '../../../../shared/api/downloads.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { transientAccess } from '../../credentials/extract-secrets.ts';
import { codingsOf } from '../../http/content-coding.ts';
import { createHttpClient } from '../../http/client.ts';
import { statusError } from '../../http/status.ts';
import { parseLink } from '../../../base/net/url.ts';
import type { Services } from '../../core/services.ts';
import { contentLengthOf, validatorsOf } from '../../http/validators.ts';
import { nameInLink, nameOfResponse } from '../../http/file-name.ts';

const TIMEOUT_MS = 10_000;
/** Signed links often refuse HEAD alone, so other statuses say nothing about a GET. */
const TELLING_STATUSES = [401, 404, 407, 410];

/** For `services.shared`. Each look ends the one before it. */
export function createProbe(
  services: Services,
): (link: string, access: AccessRequest) => Promise<LinkFacts> {
  const http = services.shared(createHttpClient);
  let latest: AbortController | undefined;
  const stop = (): void =>
    latest?.abort(new SluiceError('timeout', 'The look at this link was given up.'));
  services.onClose(stop);
  return async (link, request) => {
    stop();
    const { signal } = (latest = new AbortController());
    const url = parseLink(link);
    const access = await transientAccess(request);
    const response = await http.get({
      method: 'HEAD',
      url,
      access,
      signal,
      stallTimeoutMs: TIMEOUT_MS,
    });
    response.body.close();
    const { status, headers } = response;
    if (TELLING_STATUSES.includes(status)) throw statusError(status, response.url.host);
    if (status !== 200)
      return {
        name: nameInLink(url) || url.hostname,
        size: null,
        resumable: null,
        mediaType: null,
      };
    const isCoded = codingsOf(response).length > 0;
    const ranges = headers.get('accept-ranges')?.toLowerCase();
    const { size, mediaType } = validatorsOf(response, isCoded ? null : contentLengthOf(response));
    const resumable = ranges === undefined && !isCoded ? null : ranges === 'bytes' && !isCoded;
    return {
      name: nameOfResponse(response),
      size: Number.isSafeInteger(size) ? size : null,
      resumable,
      mediaType,
    };
  };
}
