import type {
  LinkFacts,
  LinkProbe,
  ProbeManyRequest,
} from '../../../../shared/api/download-edits.ts';
import type { AccessRequest } from '../../../../shared/api/downloads.ts';
import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { Semaphores } from '../../../base/async/semaphore.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { parseLink } from '../../../base/net/url.ts';
import { normalizeLink } from '../../../base/text/link-spelling.ts';
import type { Services } from '../../core/services.ts';
import { transientAccess } from '../../credentials/extract-secrets.ts';
import { createHttpClient, type Access, type HttpClient } from '../../http/client.ts';
import { codingsOf } from '../../http/content-coding.ts';
import { nameInLink, nameOfResponse } from '../../http/file-name.ts';
import { statusError } from '../../http/status.ts';
import { contentLengthOf, validatorsOf } from '../../http/validators.ts';

const TIMEOUT_MS = 10_000;
const PROBES_AT_ONCE = 4;
/** Signed links often refuse HEAD alone, so other statuses say nothing about a GET. */
const CONCLUSIVE_STATUSES = [401, 404, 407, 410];
/** A long run of letters and digits that is no word, or a folder that announces a token. */
const TOKEN =
  /(?=[\w-]{0,19}\d)(?=[\w-]{0,19}[a-z])[a-z\d]{16}|[\da-f]{8}-[\da-f]{4}-|\/(?:once|one-?time|tokens?|t|s|d)\//i;

/** Some servers spend a one-time link on a HEAD. Only a plain path to a named file is safe. */
function mayBeSingleUse({ search, pathname }: URL): boolean {
  const namesFile = /\.(?!php|aspx?$|ashx|jsp|cgi)[a-z\d]{1,11}$/i.test(pathname);
  return search !== '' || !namesFile || TOKEN.test(pathname);
}

const fallbackName = (url: URL): string => nameInLink(url) || url.hostname;

const onlyName = (name: string): LinkFacts => ({
  name,
  size: null,
  resumable: null,
  mediaType: null,
});

/** For `services.shared`. */
export function createProber(services: Services): Prober {
  const prober = new Prober(services.shared(createHttpClient));
  services.onClose(() => prober.stop());
  return prober;
}

/** Asks servers for the names and sizes of files, without downloading them. */
class Prober {
  readonly #http: HttpClient;
  readonly #slots = new Semaphores({ command: PROBES_AT_ONCE, download: 0, upload: 0 });
  readonly #calls = new Map<AbortController, string | symbol | undefined>();
  readonly #singleTicket = Symbol();

  constructor(http: HttpClient) {
    this.#http = http;
  }

  /** Ends the call before it. */
  probeOne(link: string, request: AccessRequest, skipSingleUse = false): Promise<LinkFacts> {
    this.stop(this.#singleTicket);
    return this.#stoppable(this.#singleTicket, async (signal) => {
      const url = parseLink(normalizeLink(link));
      if (skipSingleUse && mayBeSingleUse(url))
        return { ...onlyName(fallbackName(url)), skipped: true };
      return this.#head(url, await transientAccess(request), signal);
    });
  }

  probeMany({ urls, access: request = {}, ticket, force }: ProbeManyRequest): Promise<LinkProbe[]> {
    return this.#stoppable(ticket, async (signal) => {
      const access = await transientAccess(request);
      const probes: LinkProbe[] = [];
      await forEachLimited(urls.entries(), PROBES_AT_ONCE, async ([index, link]) => {
        const leave = await this.#slots.enter('command', signal);
        probes[index] = await this.#probe(link, access, force === true, signal).finally(leave);
      });
      return probes;
    });
  }

  /** Without a ticket, it stops every call. */
  stop(ticket?: string | symbol): void {
    for (const [abort, own] of this.#calls) {
      if (ticket === undefined || own === ticket)
        abort.abort(new SluiceError('timeout', msg('download.probe-stopped')));
    }
  }

  #stoppable<Result>(
    ticket: string | symbol | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const abort = new AbortController();
    this.#calls.set(abort, ticket);
    return work(abort.signal).finally(() => this.#calls.delete(abort));
  }

  async #probe(
    link: string,
    access: Access,
    force: boolean,
    signal: AbortSignal,
  ): Promise<LinkProbe> {
    let name = '';
    try {
      const text = normalizeLink(link);
      if (URL.canParse(text)) name = fallbackName(new URL(text));
      if (/^(?:s?ftp|ftps|davs?|s3):/i.test(text))
        return { outcome: 'found', facts: onlyName(name) };
      const url = parseLink(text);
      if (!force && mayBeSingleUse(url)) return { outcome: 'skipped', name };
      return { outcome: 'found', facts: await this.#head(url, access, signal) };
    } catch (error) {
      signal.throwIfAborted();
      return { outcome: 'failed', name, error: toErrorInfo(error) };
    }
  }

  async #head(url: URL, access: Access, signal: AbortSignal): Promise<LinkFacts> {
    const request = { url, access, signal, stallTimeoutMs: TIMEOUT_MS };
    const response = await this.#http.get({ ...request, method: 'HEAD' });
    response.body.close();
    const { status, headers } = response;
    if (CONCLUSIVE_STATUSES.includes(status)) throw statusError(status, response.url.host);
    if (status !== 200) return onlyName(fallbackName(url));
    const isCoded = codingsOf(response).length > 0;
    const ranges = headers.get('accept-ranges')?.toLowerCase();
    const { size, mediaType } = validatorsOf(response, isCoded ? null : contentLengthOf(response));
    return {
      name: nameOfResponse(response),
      size: Number.isSafeInteger(size) ? size : null,
      resumable: ranges === undefined && !isCoded ? null : ranges === 'bytes' && !isCoded,
      mediaType,
    };
  }
}
