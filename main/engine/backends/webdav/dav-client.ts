import type { OutgoingHttpHeaders } from 'node:http';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { delay } from '../../../base/async/abort.ts';
import { statusError } from '../../http/status.ts';
import type { Services } from '../../core/services.ts';
import type { HttpExchange } from '../../http/session/exchange.ts';
import type { AuthScheme } from '../../http/auth/auth-scheme.ts';
import { escapeComponent, HttpSession, type HttpRequest } from '../../http/session/session.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import {
  addressOf,
  denied,
  loginRefused,
  notFound,
  serverFull,
  unsupported,
} from '../remote/remote-errors.ts';
import { authSchemeFor } from './dav-login.ts';
import type { Capabilities } from '../location.ts';

const MAX_LOCKED_TRIES = 5;
const LOCKED_WAIT_MS = 100;

export interface DavRequest extends Pick<
  HttpRequest,
  'method' | 'headers' | 'body' | 'streams' | 'requestKind'
> {
  path: string;
  /** Some servers insist on the slash after a folder's name. */
  isFolder?: boolean;
  /** The escaped path and query, where the server has named them. */
  target?: string | undefined;
}

/** Sends the requests of one WebDAV account, and names their failures. */
export class DavClient {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: true,
    setsTimes: false,
    timePrecisionMs: 1000,
    links: false,
    modes: false,
    // Twice the connections for transfers, since each file also needs a PROPFIND or a MOVE.
    parallelFiles: 16,
  };

  readonly #account: ServerAccount;
  readonly #origin: string;
  readonly #http: HttpSession;
  readonly #auth: AuthScheme | undefined;
  /** The start of a `Destination` that the server has accepted. */
  #destinationOrigin: string | undefined;

  constructor(account: ServerAccount, services: Services) {
    const { scheme, host } = account.address;
    const origin = `${scheme === 'davs' ? 'https' : 'http'}://${host}`;
    if (!URL.canParse(origin))
      throw new SluiceError('invalid-input', msg('dav.invalidHost', { host }));
    this.#account = account;
    this.#origin = new URL(origin).origin;
    this.#http = new HttpSession(services);
    this.#auth = authSchemeFor(account, services);
  }

  urlOf(path: string, isFolder = false): string {
    const escaped = path.split('/').map(escapeComponent).join('/');
    return `${this.#origin}/${escaped}${isFolder && path !== '' ? '/' : ''}`;
  }

  displayPathOf(path: string): string {
    return addressOf(this.#account, path);
  }

  async send(request: DavRequest, call: CallOptions): Promise<HttpExchange> {
    const { method, path, isFolder } = request;
    const outgoing: HttpRequest = {
      ...request,
      origin: this.#origin,
      path: request.target ?? this.urlOf(path, isFolder).slice(this.#origin.length),
      auth: this.#auth,
      redirect: (from, to) => this.#redirectTarget(from, to, method),
    };
    for (let tries = 1; ; tries++) {
      const answer = await this.#http.send(outgoing, call);
      const { status } = answer;
      if (status !== 401 && status !== 423) return answer;
      await answer.discard();
      if (status === 401 || tries === MAX_LOCKED_TRIES) throw this.failure(status, path);
      // An upload that was broken off keeps its lock until the server has noticed.
      await delay(LOCKED_WAIT_MS * tries, call.signal);
    }
  }

  /** For a request whose answer is its status alone. It rejects any but success and `tolerated`. */
  async ask(request: DavRequest, call: CallOptions, ...tolerated: number[]): Promise<number> {
    const answer = await this.send(request, call);
    await answer.discard();
    return this.checked(answer.status, request.path, ...tolerated);
  }

  /**
   * MOVE or COPY. Returns false if `to` is taken. Behind a proxy that ends TLS, a server takes
   * our own address for another server's and answers 502, so other spellings are tried.
   */
  async relocate(request: DavRequest, to: string, call: CallOptions): Promise<boolean> {
    const path = this.urlOf(to, request.isFolder).slice(this.#origin.length);
    const otherScheme = this.#origin.replace(/^https?/, (scheme) =>
      scheme === 'http' ? 'https' : 'http',
    );
    const [first, ...others] = new Set([
      this.#destinationOrigin ?? this.#origin,
      this.#origin,
      otherScheme,
      '',
    ]);
    for (const origin of [first ?? '', ...others]) {
      const headers: OutgoingHttpHeaders = { ...request.headers, destination: origin + path };
      // A spelling that the server does not understand is a 400.
      const retried = origin === first ? [502] : [502, 400];
      const status = await this.ask({ ...request, headers }, call, 405, 412, 501, ...retried);
      if (retried.includes(status)) continue;
      if (status === 405 || status === 501) throw unsupported(this.displayPathOf(to));
      this.#destinationOrigin = origin;
      return status !== 412;
    }
    throw new SluiceError(
      'http-status',
      msg('dav.badGateway', { displayPath: this.displayPathOf(to) }),
      {
        retryable: true,
      },
    );
  }

  checked(status: number, path: string, ...tolerated: number[]): number {
    // 207 lists what failed, and 202 promises nothing.
    if ([200, 201, 204, ...tolerated].includes(status)) return status;
    throw this.failure(status, path);
  }

  failure(status: number, path: string): SluiceError {
    const displayPath = this.displayPathOf(path);
    if (status === 401) return loginRefused(this.#account, msg('dav.checkLogin'));
    if (status === 403) return denied(displayPath);
    if (status === 404 || status === 410) return notFound(displayPath);
    if (status === 507) return serverFull(displayPath);
    if (status === 409)
      return new SluiceError('folder-missing', msg('dav.folderMissing', { displayPath }));
    if (status === 413)
      return new SluiceError('limit-exceeded', msg('dav.tooLarge', { displayPath }));
    if (status === 423)
      return new SluiceError('server-busy', msg('dav.locked', { displayPath }), {
        retryable: true,
      });
    const { code, retryable } = statusError(status, this.#account.address.host);
    const key = [200, 405, 501].includes(status) ? 'dav.notWebdav' : 'dav.status';
    return new SluiceError(code, msg(key, { status, displayPath }), { retryable });
  }

  close(): void {
    this.#http.close();
  }

  /** Only a download may move to another server, which gets no login. */
  #redirectTarget(from: URL, to: URL, method: string): URL {
    const isAsSafe = to.protocol === 'https:' || to.protocol === from.protocol;
    if (to.origin === this.#origin || (method === 'GET' && isAsSafe)) return to;
    // Behind a proxy, a server that only wants a slash often names its inner address.
    if (to.pathname === `${from.pathname}/`) return new URL(to.pathname, from);
    throw new SluiceError('http-status', msg('dav.moved', { host: from.host, origin: to.origin }));
  }
}
