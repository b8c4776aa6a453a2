import { createHash, randomBytes } from 'node:crypto';
import { asHeaderText, decodeText } from './url.ts';

export interface PasswordLogin {
  user: string;
  password: string;
}

/** One way of signing in that a server offers. The scheme and the names are lower case. */
export interface Challenge {
  scheme: string;
  params: Map<string, string>;
}

/** Strongest first. */
const DIGEST_HASHES = new Map([
  ['SHA-512-256', 'sha512-256'],
  ['SHA-256', 'sha256'],
  ['MD5', 'md5'],
]);

/** Reads `WWW-Authenticate` or `Proxy-Authenticate` (RFC 9110, 11.6.1). */
export function parseChallenges(header = ''): Challenge[] {
  const challenges: Challenge[] = [];
  const words = /([^\s,="]+)(?:\s*(=)\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;
  for (const [, word = '', equals, quoted, bare = ''] of header.matchAll(words)) {
    const name = word.toLowerCase();
    if (equals) challenges.at(-1)?.params.set(name, quoted?.replace(/\\(.)/g, '$1') ?? bare);
    else challenges.push({ scheme: name, params: new Map() });
  }
  return challenges;
}

/** The server's name for what is protected, fit to show. */
export function realmOf(challenges: Challenge[]): string {
  const realm = challenges.map(({ params }) => params.get('realm')).find(Boolean) ?? '';
  return decodeText(Buffer.from(realm, 'latin1')).replace(/\p{C}/gu, '').slice(0, 100);
}

export function basicAuthorization({ user, password }: PasswordLogin): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

function algorithmOf({ params }: Challenge): { name: string; perSession: boolean } {
  const given = params.get('algorithm')?.toUpperCase() ?? 'MD5';
  return { name: given.replace(/-SESS$/, ''), perSession: given.endsWith('-SESS') };
}

/** The strongest Digest challenge that can be answered. */
export function bestDigest(challenges: Challenge[]): Challenge | undefined {
  const usable = challenges.filter(
    ({ scheme, params }) =>
      scheme === 'digest' &&
      params.has('nonce') &&
      /(^|,)\s*auth\s*(,|$)/i.test(params.get('qop') ?? 'auth'),
  );
  return [...DIGEST_HASHES.keys()]
    .map((name) => usable.find((challenge) => algorithmOf(challenge).name === name))
    .find((challenge) => challenge !== undefined);
}

/** The login was right, and only the nonce too old. */
export function isStale({ params }: Challenge): boolean {
  return params.get('stale')?.toLowerCase() === 'true';
}

export interface DigestRequest {
  method: string;
  /** The path and query. */
  uri: string;
  /** How often the challenge has been answered, this time included. */
  count: number;
  clientNonce?: string;
}

/** Answers a challenge from `bestDigest` (RFC 7616). */
export function digestAuthorization(
  challenge: Challenge,
  { user, password }: PasswordLogin,
  { method, uri, count, clientNonce = randomBytes(16).toString('hex') }: DigestRequest,
): string {
  const { params } = challenge;
  const { name, perSession } = algorithmOf(challenge);
  const hash = (...parts: string[]): string =>
    createHash(DIGEST_HASHES.get(name) ?? 'md5')
      .update(parts.join(':'), 'latin1')
      .digest('hex');
  const userBytes = asHeaderText(user);
  const realm = params.get('realm') ?? '';
  const nonce = params.get('nonce') ?? '';
  const counter = count.toString(16).padStart(8, '0');
  const loginHash = hash(userBytes, realm, asHeaderText(password));
  const key = perSession ? hash(loginHash, nonce, clientNonce) : loginHash;
  const proof = params.has('qop') ? [counter, clientNonce, 'auth'] : [];
  const hidesUser = params.get('userhash')?.toLowerCase() === 'true';

  const fields = [
    `username=${quote(hidesUser ? hash(userBytes, realm) : userBytes)}`,
    `realm=${quote(realm)}`,
    `nonce=${quote(nonce)}`,
    `uri=${quote(uri)}`,
    `response="${hash(key, nonce, ...proof, hash(method, uri))}"`,
  ];
  if (params.has('algorithm')) fields.push(`algorithm=${name}${perSession ? '-sess' : ''}`);
  if (params.has('qop')) fields.push('qop=auth', `nc=${counter}`);
  if (params.has('qop') || perSession) fields.push(`cnonce="${clientNonce}"`);
  if (params.has('opaque')) fields.push(`opaque=${quote(params.get('opaque') ?? '')}`);
  if (hidesUser) fields.push('userhash=true');
  return `Digest ${fields.join(', ')}`;
}

function quote(text: string): string {
  return `"${text.replace(/[^\t\x20-\xff]/g, '').replace(/["\\]/g, '\\$&')}"`;
}
