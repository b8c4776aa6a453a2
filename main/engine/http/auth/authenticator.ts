import { setMaxListeners } from 'node:events';
import type { Login } from '../../../../shared/api/access.ts';
import { SluiceError, type SignInNeed } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import { bestDigest, realmOf } from '../../../base/net/http-auth.ts';
import type { RawResponse } from '../../../base/net/http-message.ts';
import { isOriginOrUpgrade } from '../../../base/net/url.ts';
import type { Services } from '../../core/services.ts';
import { createSavedLogins } from '../../credentials/saved-logins.ts';
import { fixedScheme, type AuthScheme, type Target } from './auth-scheme.ts';
import { PasswordScheme } from './basic-digest.ts';
import type { CredentialScope } from './credential-scope.ts';
import { challengesOf, LoginAttempts, type Send } from './login-attempts.ts';
import { NetrcLogins } from './netrc-logins.ts';
import { TokenCommandScheme } from './token-command.ts';

const MAX_REMEMBERED = 1000;

export interface Hop extends Target {
  trusted: URL;
  scope: CredentialScope;
  /** The caller's own login, or null for none, in place of those that would be looked up. */
  auth: AuthScheme | null | undefined;
}

type Outcome = RawResponse & { signIn?: SignInNeed | undefined };

/** Tries the logins that there are for an origin: the task's own or .netrc's, then a saved one. */
export class Authenticator {
  readonly #services: Services;
  readonly #netrc = new NetrcLogins();
  readonly #known = new Map<string, LoginAttempts>();
  readonly #given = new WeakMap<AuthScheme, LoginAttempts>();
  /** Origins that have asked for a login. Saved ones are not opened for any other. */
  readonly #challengers = new Set<string>();
  readonly #lifetime = new AbortController();

  constructor(services: Services) {
    this.#services = services;
    setMaxListeners(0, this.#lifetime.signal);
    services.onClose(() => this.#lifetime.abort());
    services.events.on('access.loginsChanged', () => {
      for (const { guard } of this.#known.values()) guard?.forgive();
    });
  }

  async send(hop: Hop, send: Send): Promise<Outcome> {
    const tried = new Set<LoginAttempts>();
    const sendAndNote: Send = async (authorization) => {
      const response = await send(authorization);
      if (this.#challengers.size >= MAX_REMEMBERED) this.#challengers.clear();
      if (response.status === 401) this.#challengers.add(hop.url.origin);
      return response;
    };
    let refusal: RawResponse | undefined;
    try {
      for (;;) {
        const login = (await this.#loginsFor(hop)).find((each) => !tried.has(each));
        if (login) {
          tried.add(login);
          const { response, isRefused } = await login.attempt(hop, sendAndNote, refusal);
          if (!isRefused) return response;
          refusal = response;
        } else if (refusal) {
          return withSignInNeed(refusal, hop, tried.size > 0);
        } else {
          const response = await sendAndNote(undefined);
          if (response.status !== 401) return response;
          refusal = response;
        }
      }
    } catch (error) {
      refusal?.body.close();
      throw error;
    }
  }

  /** Those that were refused come last. */
  async #loginsFor({ url, trusted, scope, auth, signal }: Hop): Promise<LoginAttempts[]> {
    if (auth !== undefined) {
      if (!auth || !isOriginOrUpgrade(url, trusted.origin)) return [];
      const attempts = this.#given.get(auth) ?? new LoginAttempts(auth);
      this.#given.set(auth, attempts);
      return [attempts];
    }
    const { origin } = url;
    const { anonymous, environment } = scope.access;
    const hasAsked = this.#challengers.has(origin);
    const given = scope.loginFor(url, trusted);
    if (anonymous) return given ? [this.#attemptsOf(origin, given)] : [];
    const own = given ?? (await this.#netrc.loginFor(url, { trusted, hasAsked, environment }));
    const saved = hasAsked ? await unlessAborted(this.#savedFor(url, trusted), signal) : undefined;
    return [own, saved]
      .flatMap((login) => (login ? [this.#attemptsOf(origin, login)] : []))
      .sort((a, b) => Number(a.wasRefused) - Number(b.wasRefused));
  }

  async #savedFor(url: URL, trusted: URL): Promise<Login | undefined> {
    const logins = this.#services.shared(createSavedLogins);
    const exact = await logins.get({ origin: url.origin, isProxy: false });
    if (exact || !isOriginOrUpgrade(url, trusted.origin)) return exact;
    return logins.get({ origin: trusted.origin, isProxy: false });
  }

  #attemptsOf(origin: string, login: Login | { authorization: string }): LoginAttempts {
    const key = `${origin} ${JSON.stringify(login)}`;
    let attempts = this.#known.get(key);
    if (attempts) return attempts;
    if (this.#known.size >= MAX_REMEMBERED) this.#known.clear();
    this.#known.set(key, (attempts = new LoginAttempts(this.#schemeOf(login))));
    return attempts;
  }

  #schemeOf(login: Login | { authorization: string }): AuthScheme {
    if ('user' in login) return new PasswordScheme(login);
    if ('tokenCommand' in login) return new TokenCommandScheme(login, this.#lifetime.signal);
    if ('token' in login) return fixedScheme(`Bearer ${login.token}`);
    const { authorization } = login;
    return { ...fixedScheme(authorization), isPassword: /^basic /i.test(authorization) };
  }
}

function withSignInNeed(response: RawResponse, hop: Hop, refused: boolean): Outcome {
  // Signing in is of no use to an anonymous task, or to a caller with a login of its own.
  if (response.status !== 401 || hop.scope.access.anonymous || hop.auth !== undefined)
    return response;
  const { origin, host } = hop.url;
  const challenges = challengesOf(response);
  const offers = (wanted: string): boolean => challenges.some(({ scheme }) => scheme === wanted);
  const takesPassword = challenges.length === 0 || offers('basic') || bestDigest(challenges);
  if (!takesPassword && !offers('bearer'))
    throw new SluiceError('auth-required', msg('login.unsupportedScheme', { host }));
  const wants = takesPassword ? 'password' : 'token';
  const realm = realmOf(challenges);
  return { ...response, signIn: { origin, isProxy: false, wants, realm, refused } };
}
