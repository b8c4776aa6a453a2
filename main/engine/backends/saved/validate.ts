import { isLocationName } from '../../../../shared/address.ts';
import type { LocationDraft, Login, OAuthLogin } from '../../../../shared/api/locations.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import {
  accountOf,
  parseServerAddress,
  type ServerAddress,
} from '../../../../shared/server-address.ts';
import { requireAbsolute } from '../../../base/fs/file-names.ts';
import type { LocationRow } from './repository.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const SCHEMES_BY_METHOD = { key: /^sftp$/, token: /^dav/, oauth: /^dav/, password: /./ };

export interface CheckedDraft {
  address: ServerAddress;
  login: Login;
  /** Undefined if none was given. */
  secret: string | undefined;
}

function invalid(message: string): SluiceError {
  return new SluiceError('invalid-input', message);
}

export function requireLocationName(name: string): string {
  if (isLocationName(name)) return name;
  throw invalid(
    'A name has 2 to 64 letters and digits, with spaces, dots, dashes or underscores between them.',
  );
}

function requireOAuth({ clientId, authorizationUrl, tokenUrl }: OAuthLogin): void {
  if (clientId === '') throw invalid('OAuth needs the client id that the provider gave you.');
  for (const link of [authorizationUrl, tokenUrl]) {
    const url = URL.canParse(link) ? new URL(link) : undefined;
    if (url?.protocol !== 'https:' && !(url?.protocol === 'http:' && LOOPBACK.test(url.hostname)))
      throw invalid('The authorization and token addresses of OAuth must start with https://.');
  }
}

export function checkDraft({ address: typed, login, secret }: LocationDraft): CheckedDraft {
  const { address, password } = parseServerAddress(typed.trim());
  if (!SCHEMES_BY_METHOD[login.method].test(address.scheme))
    throw invalid(`A ${address.scheme}:// location cannot log in by ${login.method}.`);
  if (login.method === 'key') requireAbsolute(login.keyFile);
  if (login.method === 'oauth') requireOAuth(login);
  const given = secret ?? (login.method === 'password' ? password : undefined);
  if (/[\r\n\0]/.test(given ?? '')) throw invalid('A password cannot hold a line break.');
  if (given && login.method === 'password' && !address.user)
    throw invalid('A password needs a user name.');
  return { address, login, secret: given };
}

/** An edit must not send what was saved for one server or purpose to another. */
export function keepsSecrets(saved: LocationRow, { address, login }: CheckedDraft): boolean {
  const purposeOf = (of: Login): string =>
    of.method === 'oauth' ? `${of.tokenUrl} ${of.clientId}` : of.method;
  return (
    accountOf(parseServerAddress(saved.address).address) === accountOf(address) &&
    purposeOf(saved.login) === purposeOf(login)
  );
}
