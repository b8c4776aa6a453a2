import type { ClientCertificate, Login } from '../../../shared/api/access.ts';
import type { Environment } from '../../../shared/api/downloads.ts';
import type { PasswordLogin } from '../../base/net/http-auth.ts';
import type { HeaderList } from '../../base/net/http-message.ts';
import type { FileCookie } from './cookie-file.ts';

/** The names of the secrets that last only as long as a task names them in its spec. */
export const TASK_SECRET_PREFIX = 'task/';

/** Any other header of the user's might be a credential, whatever its name. */
const HARMLESS_HEADERS = new Set(['accept', 'accept-language', 'referer', 'user-agent']);

export function isHarmless([name]: HeaderList[number]): boolean {
  return HARMLESS_HEADERS.has(name.toLowerCase());
}

/** The secret part of a request, as the secret store holds it. */
export interface Credentials {
  headers?: HeaderList | undefined;
  login?: Login | undefined;
  clientCertificate?: ClientCertificate | undefined;
  cookies?: FileCookie[] | undefined;
  /** By origin. */
  linkLogins?: Record<string, PasswordLogin> | undefined;
  proxyLogins?: Record<string, PasswordLogin> | undefined;
}

/** A symbol, so that it cannot be written out by mistake. */
export const UNSTORED = Symbol('credentials');

/** The user's options for requests. It is stored with the task, and holds no secrets. */
export interface Access {
  /** Only harmless ones. */
  headers?: HeaderList | undefined;
  proxy?: string | undefined;
  caFile?: string | undefined;
  /** That of the command which added the task. */
  environment?: Environment | undefined;
  /** Saved logins and .netrc are not used. */
  anonymous?: boolean | undefined;
  /** Names of `Credentials` in the secret store. Later ones add to earlier ones. */
  secrets?: string[] | undefined;
  /** The one origin that their login and headers are for. Default: that of the first link. */
  secretsOrigin?: string | undefined;
  /** The name of the logins that were written into the links. */
  linkSecret?: string | undefined;
  [UNSTORED]?: Credentials;
}
