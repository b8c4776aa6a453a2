import { SluiceError } from '../../../../shared/errors.ts';
import { delay } from '../../../base/async/abort.ts';
import { statusError } from '../../http/status.ts';
import type { Services } from '../../core/services.ts';
import type { HttpExchange } from '../../http/upload/request.ts';
import { escapeComponent, HttpSession, type HttpRequest } from '../../http/upload/session.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { addressOf, denied, loginRefused, notFound, serverFull } from '../remote/remote-errors.ts';
import { loginFor, type DavLogin } from './dav-login.ts';

const MAX_REDIRECTS = 5;
const MAX_LOGIN_TRIES = 3;
const MAX_LOCKED_TRIES = 5;
const LOCKED_WAIT_MS = 100;

export interface DavRequest extends Pick<HttpRequest, 'method' | 'headers' | 'body' | 'lane'> {
  path: string;
  /** Some servers insist on the slash after a folder's name. */
  isFolder?: boolean;
  /** Returns once the server wants the body, which the caller then writes. */
  streams?: boolean;
}

/** Sends requests with their login, and follows where the server points. */
export class DavClient {
  readonly #account: ServerAccount;
  readonly #origin: string;
  readonly #http: HttpSession;
  readonly #login: DavLogin;

  constructor(account: ServerAccount, services: Services) {
    const { scheme, host } = account.address;
    const origin = `${scheme === 'davs' ? 'https' : 'http'}://${host}`;
    if (!URL.canParse(origin))
      throw new SluiceError('invalid-input', `${host} is not a valid host.`);
    this.#account = account;
    this.#origin = new URL(origin).origin;
    this.#http = new HttpSession(services);
    this.#login = loginFor(account, services);
  }

  urlOf(path: string, isFolder = false): string {
    const escaped = path.split('/').map(escapeComponent).join('/');
    return `${this.#origin}/${escaped}${isFolder && path !== '' ? '/' : ''}`;
  }

  placeOf(path: string): string {
    return addressOf(this.#account, path);
  }

  async send(request: DavRequest, call: CallOptions): Promise<HttpExchange> {
    const { method, streams } = request;
    let url = new URL(this.urlOf(request.path, request.isFolder));
    for (const tries = { redirects: 0, logins: 0, locked: 0 }; ;) {
      const { origin } = url;
      const path = url.pathname + url.search;
      const login = origin === this.#origin ? await this.#login(method, path, call) : undefined;
      const headers = { ...request.headers, ...(login?.header && { authorization: login.header }) };
      const outgoing = { ...request, origin, path, headers };
      const answer = await (streams
        ? this.#http.start(outgoing, call)
        : this.#http.send(outgoing, call));
      if (streams && (await answer.mayContinue())) return answer;
      if (streams) await answer.finish();

      const {
        status,
        headers: { location },
      } = answer;
      const isRedirect = status >= 301 && status <= 308 && location !== undefined;
      if (!isRedirect && status !== 401 && status !== 423) return answer;
      await answer.discard();
      if (isRedirect) url = this.#redirected(url, location, method, ++tries.redirects);
      // An upload that was broken off keeps its lock until the server has noticed.
      else if (status === 423 && ++tries.locked < MAX_LOCKED_TRIES)
        await delay(LOCKED_WAIT_MS * tries.locked, call.signal);
      else if (
        status === 423 ||
        ++tries.logins === MAX_LOGIN_TRIES ||
        !(await login?.refused(answer.headers['www-authenticate']))
      )
        throw this.failure(status, request.path);
    }
  }

  /** Returns false where `send` is needed, as for a redirect or a new challenge. */
  async *downloadLarge(
    path: string,
    offset: number,
    call: CallOptions,
  ): AsyncGenerator<Uint8Array, boolean> {
    const url = new URL(this.urlOf(path));
    const { header } = await this.#login('GET', url.pathname, call);
    return yield* this.#http.downloadLarge(
      url,
      header ? [['Authorization', header]] : [],
      offset,
      call,
    );
  }

  /** For a request whose answer is its status alone. It rejects any but success and `tolerated`. */
  async ask(request: DavRequest, call: CallOptions, ...tolerated: number[]): Promise<number> {
    const answer = await this.send(request, call);
    await answer.discard();
    return this.checked(answer.status, request.path, ...tolerated);
  }

  checked(status: number, path: string, ...tolerated: number[]): number {
    // 207 lists what failed, and 202 promises nothing.
    if ([200, 201, 204, ...tolerated].includes(status)) return status;
    throw this.failure(status, path);
  }

  failure(status: number, path: string): SluiceError {
    const place = this.placeOf(path);
    if (status === 401)
      return loginRefused(this.#account, 'Check the user name, and the password or token.');
    if (status === 403) return denied(place);
    if (status === 404 || status === 410) return notFound(place);
    if (status === 507) return serverFull(place);
    if (status === 409)
      return new SluiceError('folder-missing', `The folder of ${place} is missing.`);
    if (status === 413)
      return new SluiceError('limit-exceeded', `${place} is larger than the server takes.`);
    if (status === 423)
      return new SluiceError('server-busy', `${place} is locked by someone else.`, {
        retryable: true,
      });
    const { code, retryable } = statusError(status, this.#account.address.host);
    const hint = [200, 405, 501].includes(status) ? ' Is this a WebDAV address?' : '';
    return new SluiceError(code, `The server answered with HTTP ${status} for ${place}.${hint}`, {
      retryable,
    });
  }

  close(): void {
    this.#http.close();
  }

  /** Only a download may move to another server, which gets no login. */
  #redirected(from: URL, location: string, method: string, count: number): URL {
    const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
    const isAsSafe = to?.protocol === 'https:' || to?.protocol === from.protocol;
    if (count > MAX_REDIRECTS)
      throw new SluiceError('too-many-redirects', `${from.host} redirects without end.`);
    if (to && (to.origin === this.#origin || (method === 'GET' && isAsSafe))) return to;
    // Behind a proxy, a server that only wants a slash often names its inner address.
    if (to?.pathname === `${from.pathname}/`) return new URL(to.pathname, from);
    throw new SluiceError(
      'http-status',
      `${from.host} points to ${to?.origin ?? 'nowhere'}. Use that address instead.`,
    );
  }
}
