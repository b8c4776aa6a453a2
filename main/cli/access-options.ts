import { resolve } from 'node:path';
import type { ClientCertificate, Login } from '../../shared/api/access.ts';
import type { AccessRequest } from '../../shared/api/downloads.ts';
import { hasCode } from '../../shared/errors.ts';
import { DIRECT, parseProxy } from '../../shared/proxy-address.ts';
import { decodeCookieFile, MAX_COOKIE_FILE_BYTES } from '../../shared/cookie-text.ts';
import { MAX_NETRC_BYTES } from '../base/text/limits.ts';
import { readEnvironment } from '../base/net/environment.ts';
import { readSmallFile } from '../base/fs/read-limited.ts';
import { UsageError } from './exit-status.ts';
import { header, text } from './option-values.ts';
import { flag, repeated, single, type OptionValues } from './options.ts';
import { canAsk } from './sign-in/can-ask.ts';

function path(given: string): string {
  return resolve(text(given));
}

/** An empty one means none, as it does to curl. */
function proxyAddress(given: string): string {
  if (given === '' || given === DIRECT) return DIRECT;
  parseProxy(given);
  return given;
}

/** The command runs where and as it would from this shell, even if the app runs the task. */
export function tokenCommand(given: string): Login {
  return { tokenCommand: text(given), cwd: process.cwd(), path: process.env.PATH };
}

/** As in curl, the passphrase follows the first colon that is not escaped or part of a drive. */
function certificateFile(given: string): ClientCertificate {
  const [, file = '', passphrase] =
    /^((?:[a-z]:[/\\])?(?:\\:|[^:])*)(?::(.*))?$/is.exec(given) ?? [];
  return { certFile: path(file.replaceAll('\\:', ':')), passphrase };
}

export const accessOptions = {
  header: repeated("'Name: value'", header, 'Send this header; may be repeated', 'H'),
  referer: single('URL', text, 'Send this Referer header'),
  'user-agent': single('TEXT', text, 'Send this User-Agent header'),
  user: single(
    'NAME[:PASSWORD]',
    text,
    'Sign in with Basic or Digest authentication; prompts for a missing password',
    'u',
  ),
  bearer: single('TOKEN', text, 'Sign in with this Bearer token'),
  'token-command': single(
    'COMMAND',
    tokenCommand,
    'Run this command to get a token, and again when it expires',
  ),
  cookies: single('FILE', path, 'Send the cookies in this cookies.txt file'),
  'netrc-file': single('FILE', path, 'Read logins from this file instead of ~/.netrc'),
  'no-netrc': flag('Do not read .netrc'),
  proxy: single('URL', proxyAddress, 'Use this http://, https:// or socks5:// proxy, or "direct"'),
  'ca-file': single('FILE', path, 'Also trust the certificates in this file'),
  cacert: single('FILE', path, 'The same as --ca-file'),
  cert: single(
    'FILE[:PASSPHRASE]',
    certificateFile,
    'Use this client certificate (PEM, DER or PKCS#12)',
    'E',
  ),
  key: single('FILE', path, "The client certificate's private key, if it is in another file"),
  pass: single('PASSPHRASE', text, "The private key's passphrase; prompts if it is missing"),
  'cert-type': single('TYPE', text, 'Accepted for curl compatibility; the format is detected'),
};

type AccessOptions = OptionValues<typeof accessOptions>;

async function loginOf(options: AccessOptions): Promise<Login | undefined> {
  const { user, bearer, 'token-command': command } = options;
  if ([user, bearer, command].filter(Boolean).length > 1)
    throw new UsageError('Give only one of --user, --bearer and --token-command.');
  if (user === undefined) return bearer === undefined ? command : { token: bearer };
  const colon = user.indexOf(':');
  if (colon >= 0) return { user: user.slice(0, colon), password: user.slice(colon + 1) };
  if (!canAsk()) throw new UsageError('Without a terminal to ask on, write --user NAME:PASSWORD.');
  const { askForLogin, converse } = await import('./sign-in/terminal.ts');
  const login = await converse((ask) => askForLogin(ask, 'password', user));
  if (!login) throw new UsageError('No password was given.');
  return login;
}

async function clientCertificateOf(options: AccessOptions): Promise<ClientCertificate | undefined> {
  const { cert, key, pass } = options;
  if (!cert) {
    if ((key ?? pass) !== undefined) throw new UsageError('--key and --pass need --cert.');
    return undefined;
  }
  const given = { ...cert, keyFile: key, passphrase: pass ?? cert.passphrase };
  const { readClientCertificate } = await import('../base/net/client-certificate.ts');
  try {
    await readClientCertificate(given);
    return given;
  } catch (error) {
    if (!hasCode(error, 'auth-required')) throw error;
    if (!canAsk()) throw new UsageError(`${error.message} Give it with --pass.`);
  }
  const { converse } = await import('./sign-in/terminal.ts');
  const question = `Passphrase for ${key ?? cert.certFile}: `;
  return { ...given, passphrase: await converse((ask) => ask(question, { hidden: true })) };
}

export async function toAccess(options: AccessOptions): Promise<AccessRequest> {
  const { referer, 'user-agent': userAgent, 'netrc-file': netrcFile, cookies } = options;
  const headers = [...options.header];
  if (referer !== undefined) headers.push(['Referer', referer]);
  if (userAgent !== undefined) headers.push(['User-Agent', userAgent]);
  const environment = readEnvironment();
  // The engine passes over a .netrc that it cannot read, which one named here should not be.
  if (netrcFile !== undefined) await readSmallFile(netrcFile, MAX_NETRC_BYTES);
  environment.netrcFile = options['no-netrc'] ? undefined : (netrcFile ?? environment.netrcFile);
  return {
    headers: headers.length > 0 ? headers : undefined,
    cookies: cookies && decodeCookieFile(await readSmallFile(cookies, MAX_COOKIE_FILE_BYTES)),
    login: await loginOf(options),
    proxy: options.proxy,
    caFile: options['ca-file'] ?? options.cacert,
    clientCertificate: await clientCertificateOf(options),
    environment,
  };
}
