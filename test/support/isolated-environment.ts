import { devNull } from 'node:os';

const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [
  name,
  name.toUpperCase(),
]);

/** Keeps tests off the proxy, the .netrc and the key store of whoever runs them. */
export const ISOLATED_ENVIRONMENT: Record<string, string> = {
  ...Object.fromEntries(PROXY_VARIABLES.map((name) => [name, ''])),
  NETRC: devNull,
  SLUICE_KEY_STORE: 'none',
};
