import type { Environment } from '../../../../shared/api/downloads.ts';
import { readEnvironment } from '../../../base/net/environment.ts';
import type { PasswordLogin } from '../../../base/net/http-auth.ts';
import { addressOf, decodeText, isOriginOrUpgrade } from '../../../base/net/url.ts';
import { TtlCache } from '../../../base/async/ttl-cache.ts';
import { readSmallFile } from '../../../base/fs/read-limited.ts';
import { parseNetrc, type Netrc } from '../../credentials/netrc.ts';
import { MAX_NETRC_BYTES } from '../../../base/text/limits.ts';

const REREAD_MS = 2000;

interface LookupContext {
  /** The link that the user gave. */
  trusted: URL;
  /** Whether the origin has asked for a login. */
  hasAsked: boolean;
  /** That of the command which added the task. */
  environment: Environment | undefined;
}

/** Logins from .netrc, which is read where it lies and never copied. */
export class NetrcLogins {
  readonly #files = new TtlCache<Netrc | undefined>(REREAD_MS);

  async loginFor(
    url: URL,
    { trusted, hasAsked, environment }: LookupContext,
  ): Promise<PasswordLogin | undefined> {
    const isTrusted = isOriginOrUpgrade(url, trusted.origin);
    // An entry names no port or scheme, so a redirect must not lead it to where it was not meant.
    const isDowngrade = url.protocol === 'http:' && trusted.protocol === 'https:';
    if (!isTrusted && (!hasAsked || isDowngrade || url.hostname === trusted.hostname))
      return undefined;
    if (environment && environment.netrcFile === undefined) return undefined;
    const netrc = await this.#files.get(environment?.netrcFile ?? '', () =>
      readNetrc((environment ?? readEnvironment()).netrcFile),
    );
    return (
      netrc?.machines.get(addressOf(url).host) ??
      (isTrusted && hasAsked ? netrc?.fallback : undefined)
    );
  }
}

/** A file that cannot be read must not fail the downloads that need no login. */
async function readNetrc(path: string | undefined): Promise<Netrc | undefined> {
  if (path === undefined) return undefined;
  return readSmallFile(path, MAX_NETRC_BYTES).then(
    (bytes) => parseNetrc(decodeText(bytes)),
    () => undefined,
  );
}
