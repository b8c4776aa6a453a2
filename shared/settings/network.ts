import { z } from 'zod';
import { templateOf, toErrorInfo } from '../errors.ts';
import { problem } from '../validation.ts';
import { msg } from '../messages/message.ts';
import { DIRECT, parseProxy } from '../proxy-address.ts';

/** Settings are no place for secrets, so a proxy's login is saved like any other. */
function checkProxy(address: string, context: z.RefinementCtx): void {
  if (address === '' || address === DIRECT) return;
  try {
    if (parseProxy(address).login) context.addIssue(problem(msg('settings.proxyLogin')));
  } catch (error) {
    context.addIssue(problem(templateOf(toErrorInfo(error))));
  }
}

export const networkShape = {
  /** An address, or `direct`. Empty follows the environment variables, then the system. */
  proxy: z.string().max(2000).superRefine(checkProxy),
  /** Hosts that no proxy is used for, written like `NO_PROXY`. */
  noProxy: z.string().max(10_000),
  /** Certificates to trust besides the system's. Empty is none. */
  caFile: z.string().regex(/^$|^([a-z]:)?[/\\]/i, problem(msg('settings.relativePath'))),
  /** Empty is Sluice's own name. */
  userAgent: z.string().regex(/^[\x20-\x7e]{0,1000}$/, problem(msg('settings.notAscii'))),
  http2: z.boolean(),
};
