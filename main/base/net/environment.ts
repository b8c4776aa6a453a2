import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment } from '../../../shared/api/downloads.ts';

/** What a process's variables and home folder say about reaching servers. */
export function readEnvironment(env: NodeJS.ProcessEnv = process.env): Environment {
  const first = (...names: string[]): string | undefined =>
    names.map((name) => env[name]?.trim()).find(Boolean);
  const existing = (...paths: string[]): string | undefined =>
    paths.map((path) => resolve(path)).find((path) => existsSync(path));
  // Under CGI, a visitor's `Proxy` header arrives as HTTP_PROXY.
  const httpNames = env.REQUEST_METHOD ? ['http_proxy'] : ['http_proxy', 'HTTP_PROXY'];
  const httpProxy = first(...httpNames, 'all_proxy', 'ALL_PROXY');
  const httpsProxy = first('https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY');
  return {
    httpProxy,
    httpsProxy,
    noProxy: first('no_proxy', 'NO_PROXY'),
    netrcFile: env.NETRC
      ? existing(env.NETRC)
      : existing(join(homedir(), '.netrc'), join(homedir(), '_netrc')),
    caFile: env.NODE_EXTRA_CA_CERTS ? existing(env.NODE_EXTRA_CA_CERTS) : undefined,
  };
}
