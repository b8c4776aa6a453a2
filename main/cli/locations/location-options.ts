import { resolve } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import type { Login } from '../../../shared/api/locations.ts';
import { UsageError } from '../exit-status.ts';
import { text, wholeNumber } from '../option-values.ts';
import { flag, single, type OptionValues } from '../options.ts';
import { canAsk } from '../sign-in/can-ask.ts';
import { converse } from '../sign-in/terminal.ts';

export const locationOptions = {
  secret: flag('add: ask for the password, passphrase or secret, or read it from standard input'),
  key: single('FILE', text, 'add: log in with this SSH key'),
  token: flag('add: log in with a Bearer token, which is read like a secret'),
  'client-id': single('ID', text, 'add: log in with OAuth 2 as this client'),
  'auth-url': single('URL', text, "add: the OAuth provider's authorization endpoint"),
  'token-url': single('URL', text, 'add: its token endpoint'),
  scope: single('SCOPE', text, 'add: the scope to ask it for'),
  'redirect-port': single('N', wholeNumber(1, 65_535), 'add: a fixed port for its redirect'),
  replace: flag('add: change the location that has this name'),
  fingerprint: single('SHA256:…', text, 'trust: accept this key without asking'),
  'no-browser': flag('sign-in: only print the link'),
  json: flag('list, ls, test: print JSON'),
};
export type LocationOptions = OptionValues<typeof locationOptions>;

export function loginOf(options: LocationOptions): Login {
  const { key, token, scope, 'client-id': clientId, 'redirect-port': redirectPort } = options;
  const { 'auth-url': authorizationUrl, 'token-url': tokenUrl } = options;
  const isOAuth = Boolean(clientId ?? authorizationUrl ?? tokenUrl ?? scope ?? redirectPort);
  if ([key, token, isOAuth].filter(Boolean).length > 1)
    throw new UsageError('Give only one of --key, --token and the OAuth options.');
  if (key) return { method: 'key', keyFile: resolve(key) };
  if (!isOAuth) return { method: token ? 'token' : 'password' };
  if (!clientId || !authorizationUrl || !tokenUrl)
    throw new UsageError('OAuth needs --client-id, --auth-url and --token-url.');
  return {
    method: 'oauth',
    clientId,
    authorizationUrl,
    tokenUrl,
    scope: scope ?? '',
    redirectPort,
  };
}

/** A secret among the arguments would show in the list of processes. */
export async function readSecret(): Promise<string> {
  const secret = canAsk()
    ? await converse((ask) => ask('Secret: ', { hidden: true }))
    : (await readAll(process.stdin)).split(/\r?\n/)[0];
  if (!secret) throw new UsageError('No secret was given.');
  return secret;
}
