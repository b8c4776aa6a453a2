import { setMaxListeners } from 'node:events';
import type { Login } from '../../../../shared/api/access.ts';
import { SluiceError, type SignInNeed } from '../../../../shared/errors.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import {
  bestDigest,
  parseChallenges,
  realmOf,
  type Challenge,
} from '../../../base/net/http-auth.ts';
import type { RawResponse } from '../../../base/net/http-message.ts';
import type { Services } from '../../core/services.ts';
import { NetrcLogins } from './netrc-logins.ts';
import { PasswordScheme } from './basic-digest.ts';
import { createSavedLogins } from '../../credentials/saved-logins.ts';
import type { AuthScheme, Target } from './auth-scheme.ts';
import { TokenCommandScheme } from './token-command.ts';
import type { CredentialScope } from './credential-scope.ts';

const MAX_REMEMBERED = 1000;
/** How servers turn a stranger away without asking for a login. */
const SILENT_REFUSALS = [302, 303, 307, 403, 404];

export interface Hop extends Target {
  trusted: URL;
  visit: CredentialScope;
}

type Send = (authorization: string | undefined) => Promise<RawResponse>;
type Outcome = RawResponse & { signIn?: SignInNeed | undefined };

/** Tries the logins that there are for an origin: the task's own or .netrc's, then a saved one. */
export class Authenticator {
  readonly #services: Services;
  readonly #netrc = new NetrcLogins();
  readonly #signers = new Map<string, AuthScheme>();
  /** They go last, so that a wrong password is not sent again with every request. */
  readonly #refused = new WeakSet<AuthScheme>();
  /** Origins that have asked for a login. Saved ones are not opened for any other. */
  readonly #askers = new Set<string>();
  readonly #lifetime = new AbortController();

  constructor(services: Services) {
    this.#services = services;
    setMaxListeners(0, this.#lifetime.signal);
    services.onClose(() => this.#lifetime.abort());
  }

  async send(hop: Hop, send: Send): Promise<Outcome> {
    const { origin } = hop.url;
    const tried = new Set<AuthScheme>();
    let signer = (await this.#signersFor(hop))[0];
    let sent = await signer?.offer(hop);
    for (let answers = 0; ; answers++) {
      const response = await send(sent);
      const isWithheld = signer && sent === undefined && SILENT_REFUSALS.includes(response.status);
      if (response.status !== 401 && !isWithheld) {
        if (signer && sent !== undefined) this.#accept(signer, sent);
        return response;
      }
      if (this.#askers.size >= MAX_REMEMBERED) this.#askers.clear();
      if (response.status === 401) this.#askers.add(origin);
      // Nobody reads the page that comes with a refusal.
      response.body.close();
      const challenges = parseChallenges(response.headers.get('www-authenticate'));
      sent = await signer?.answer(hop, { challenges, sent, answers });
      while (sent === undefined) {
        if (signer) {
          tried.add(signer);
          this.#refused.add(signer);
        }
        signer = (await this.#signersFor(hop)).find((each) => !tried.has(each));
        // Signing in is of no use to an anonymous task.
        if (!signer && (isWithheld || hop.visit.access.anonymous)) return response;
        if (!signer) return { ...response, signIn: needOf(hop.url, challenges, tried.size > 0) };
        answers = 0;
        sent = await signer.answer(hop, { challenges, sent: undefined, answers });
      }
    }
  }

  #accept(signer: AuthScheme, sent: string): void {
    this.#refused.delete(signer);
    signer.accepted?.(sent);
  }

  async #signersFor({ url, trusted, visit, signal }: Hop): Promise<AuthScheme[]> {
    const { origin } = url;
    const hasAsked = this.#askers.has(origin);
    const given = visit.loginFor(url, trusted);
    if (visit.access.anonymous) return given ? [this.#signerOf(origin, given)] : [];
    const own =
      given ??
      (await this.#netrc.loginFor(url, {
        trusted,
        hasAsked,
        environment: visit.access.environment,
      }));
    const saved = hasAsked
      ? await unlessAborted(
          this.#services.shared(createSavedLogins).get({ origin, isProxy: false }),
          signal,
        )
      : undefined;
    return [own, saved]
      .flatMap((login) => (login ? [this.#signerOf(origin, login)] : []))
      .sort((a, b) => Number(this.#refused.has(a)) - Number(this.#refused.has(b)));
  }

  #signerOf(origin: string, login: Login | { authorization: string }): AuthScheme {
    const key = `${origin} ${JSON.stringify(login)}`;
    let signer = this.#signers.get(key);
    if (signer) return signer;
    if ('user' in login) signer = new PasswordScheme(login);
    else if ('tokenCommand' in login) signer = new TokenCommandScheme(login, this.#lifetime.signal);
    else signer = fixedSigner('token' in login ? `Bearer ${login.token}` : login.authorization);
    if (this.#signers.size >= MAX_REMEMBERED) this.#signers.clear();
    this.#signers.set(key, signer);
    return signer;
  }
}

function fixedSigner(header: string): AuthScheme {
  return {
    offer: () => header,
    answer: (_, { sent }) => (sent === undefined ? header : undefined),
  };
}

function needOf({ origin, host }: URL, challenges: Challenge[], refused: boolean): SignInNeed {
  const offers = (wanted: string): boolean => challenges.some(({ scheme }) => scheme === wanted);
  const takesPassword = challenges.length === 0 || offers('basic') || bestDigest(challenges);
  if (!takesPassword && !offers('bearer')) {
    throw new SluiceError(
      'auth-required',
      `${host} asks for a kind of login that Sluice lacks. It has Basic, Digest and Bearer.`,
    );
  }
  const wants = takesPassword ? 'password' : 'token';
  return { origin, isProxy: false, wants, realm: realmOf(challenges), refused };
}
