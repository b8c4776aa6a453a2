import { text as readAll } from 'node:stream/consumers';
import type { Login } from '../../../shared/api/access.ts';
import { tokenCommand } from '../access-options.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { text } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { printLine } from '../output/streams.ts';
import { canAsk } from '../sign-in/can-ask.ts';
import { askForLogin, converse } from '../sign-in/terminal.ts';
import { warningOfUnprotected } from '../sign-in/unprotected-warning.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';

async function readLogin(isToken: boolean, user: string | undefined): Promise<Login | undefined> {
  if (canAsk()) return converse((ask) => askForLogin(ask, isToken ? 'token' : 'password', user));
  if (!isToken && user === undefined) throw new UsageError('Give --user NAME or --token.');
  const [secret] = (await readAll(process.stdin)).split(/\r?\n/);
  if (!secret) return undefined;
  return user === undefined ? { token: secret } : { user, password: secret };
}

export const command = defineCommand({
  summary: 'Save a login for a site or a proxy',
  operands: 'URL',
  details: 'It asks for the password or token, or reads it from standard input.',
  options: {
    user: single('NAME', text, 'The user name', 'u'),
    token: flag('Save a Bearer token'),
    'token-command': single('COMMAND', tokenCommand, 'Save a command that prints a Bearer token'),
    proxy: flag('URL is a proxy'),
  },

  async run({ user, token, 'token-command': fromCommand, proxy }, [origin, ...extra]) {
    if (origin === undefined || extra.length > 0) throw new UsageError('Give one address.');
    if ([user, token, fromCommand].filter(Boolean).length > 1)
      throw new UsageError('Give only one of --user, --token and --token-command.');
    const login = fromCommand ?? (await readLogin(token, user));
    if (!login) throw new UsageError('No password or token was given.');
    return withEngine(async (engine) => {
      const request = { origin, isProxy: proxy, login, remember: true, retry: false };
      const site = await warningOfUnprotected(engine, () =>
        retryAcrossOwners(() => engine.call('access.signIn', request)),
      );
      printLine(`Saved the login for ${site.origin}.`);
      return EXIT.done;
    });
  },
});
