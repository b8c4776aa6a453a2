import type { Login } from '../../../shared/api/access.ts';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { DIRECT, parseProxy } from '../../../shared/proxy-address.ts';
import { withoutCredentials, withoutProxyLogin } from '../../../shared/redact.ts';
import { requireAbsolute } from '../../base/fs/file-names.ts';
import type { PasswordLogin } from '../../base/net/http-auth.ts';
import type { HeaderList } from '../../base/net/http-message.ts';
import { withoutBrowserState } from '../../base/net/request-headers.ts';
import { exactHref, parseLink, requireSafeHeaders, splitLogin } from '../../base/net/url.ts';
import type { Services } from '../core/services.ts';
import { isHarmless, UNSTORED, type Access, type Credentials } from './request-options.ts';
import { readCredentials, TaskSecrets } from './task-secrets.ts';

type WithLinks = Access & { urls: string[] };

export function requireSafeLogin(login: Login): void {
  if ('token' in login && !/^[\x21-\x7e]+$/.test(login.token))
    throw new SluiceError('invalid-input', msg('login.badToken'));
  if ('user' in login && /[:\p{Cc}]/u.test(login.user))
    throw new SluiceError('invalid-input', msg('login.badUser'));
}

/** Checks headers, and separates those that may be stored from those that may be credentials. */
export function splitHeaders(given: HeaderList = []): { open?: HeaderList; secret?: HeaderList } {
  requireSafeHeaders(given);
  const headers = withoutBrowserState(given);
  const open = headers
    .filter(isHarmless)
    .map(
      ([name, value]) =>
        [name, /^referer$/i.test(name) ? withoutCredentials(value) : value] as const,
    );
  const secret = headers.filter((header) => !isHarmless(header));
  return { ...(open.length > 0 && { open }), ...(secret.length > 0 && { secret }) };
}

/** The links without their logins, and those logins by origin. */
export function splitLinks(links: URL[]): {
  urls: string[];
  linkLogins?: Record<string, PasswordLogin>;
} {
  const urls = new Set<string>();
  let linkLogins: Record<string, PasswordLogin> | undefined;
  for (const { bare, login } of links.map(splitLogin)) {
    urls.add(exactHref(bare));
    if (login) (linkLogins ??= {})[bare.origin] ??= login;
  }
  return { urls: [...urls], linkLogins };
}

function proxyLoginsOf({ proxy, environment }: AccessRequest): Credentials['proxyLogins'] {
  let logins: Credentials['proxyLogins'];
  for (const address of proxy === undefined
    ? [environment?.httpProxy, environment?.httpsProxy]
    : [proxy]) {
    if (address === undefined || address === DIRECT) continue;
    try {
      const { origin, login } = parseProxy(address);
      if (login) (logins ??= {})[origin] = login;
    } catch (error) {
      // A bad variable fails only the tasks that it applies to.
      if (address === proxy) throw error;
    }
  }
  return logins;
}

/** Checks what a client sent, and separates what may be stored with a task from what may not. */
export async function splitAccess(request: AccessRequest): Promise<[Access, Credentials]> {
  const { login, proxy, caFile, clientCertificate, environment, anonymous } = request;
  const headers = splitHeaders(request.headers);
  if (login) requireSafeLogin(login);
  if (caFile !== undefined)
    await (await import('../../base/net/ca-file.ts')).readCaFile(requireAbsolute(caFile));
  if (clientCertificate) {
    const { readClientCertificate } = await import('../../base/net/client-certificate.ts');
    await readClientCertificate(clientCertificate);
  }
  const cookies =
    request.cookies === undefined
      ? undefined
      : (await import('./cookie-file.ts')).parseCookieFile(request.cookies);
  const bare = (address?: string): string | undefined => address && withoutProxyLogin(address);
  return [
    {
      headers: headers.open,
      proxy: bare(proxy),
      caFile,
      anonymous,
      environment: environment && {
        ...environment,
        httpProxy: bare(environment.httpProxy),
        httpsProxy: bare(environment.httpsProxy),
      },
    },
    {
      headers: headers.secret,
      login,
      clientCertificate,
      cookies,
      proxyLogins: proxyLoginsOf(request),
    },
  ];
}

/** For requests that belong to no task. Nothing is stored. */
export async function transientAccess(request: AccessRequest): Promise<Access> {
  const [access, credentials] = await splitAccess(request);
  return { ...access, [UNSTORED]: credentials };
}

/** Stores the secrets of what a client sent, and returns the fields to spread into a task's spec. */
export async function storeAccess(request: AccessRequest, services: Services): Promise<Access> {
  const [access, credentials] = await splitAccess(request);
  const secrets = new TaskSecrets(services);
  const name = secrets.nameFor(credentials);
  await secrets.save();
  return { ...access, secrets: name === undefined ? undefined : [name], secretsOrigin: undefined };
}

/** The same for a task's new links. Its earlier credentials stay with their origins. */
export async function storeLinkLogins(
  links: string[],
  earlier: WithLinks,
  services: Services,
): Promise<WithLinks> {
  const { urls, linkLogins } = splitLinks(links.map(parseLink));
  const secretsOrigin =
    earlier.secrets && (earlier.secretsOrigin ?? new URL(earlier.urls[0] ?? '').origin);
  if (!linkLogins) return { urls, secretsOrigin };
  const kept =
    earlier.linkSecret === undefined
      ? undefined
      : await readCredentials(earlier.linkSecret, services);
  const secrets = new TaskSecrets(services);
  const linkSecret = secrets.nameFor({ linkLogins: { ...kept?.linkLogins, ...linkLogins } });
  await secrets.save();
  return { urls, secretsOrigin, linkSecret };
}
