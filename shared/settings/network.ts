import { z } from 'zod';
import { messageOf } from '../errors.ts';
import { DIRECT, parseProxy } from '../proxy-address.ts';

/** Settings are no place for secrets, so a proxy's login is saved like any other. */
function checkProxy(address: string, context: z.RefinementCtx): void {
  if (address === '' || address === DIRECT) return;
  try {
    if (parseProxy(address).login)
      context.addIssue('Leave the login out of the address, and sign in to the proxy instead.');
  } catch (error) {
    context.addIssue(messageOf(error));
  }
}

export const networkShape = {
  /** An address, or `direct`. Empty follows the environment variables, then the system. */
  proxy: z.string().max(2000).superRefine(checkProxy),
  /** Hosts that no proxy is used for, written like `NO_PROXY`. */
  noProxy: z.string().max(10_000),
  /** Certificates to trust besides the system's. Empty is none. */
  caFile: z.string().regex(/^$|^([a-z]:)?[/\\]/i, 'Give the full path of the file.'),
  /** Empty is Sluice's own name. */
  userAgent: z.string().regex(/^[\x20-\x7e]{0,1000}$/, 'Give one line of ASCII text.'),
  http2: z.boolean(),
};
