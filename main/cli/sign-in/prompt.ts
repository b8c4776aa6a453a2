import type { EngineClient } from '../../../shared/api/index.ts';
import { hasCode, type SignInNeed } from '../../../shared/errors.ts';
import { warn } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { askForLogin, converse } from './terminal.ts';
import { warningOfUnprotected } from './unprotected-warning.ts';

/** Asks for the login that a site wants and gives it to the engine. False if the user gives none. */
export async function signInAtTerminal(
  engine: EngineClient,
  { origin, isProxy, wants, realm, refused }: SignInNeed,
  interrupt: AbortSignal,
): Promise<boolean> {
  const answer = await converse(async (ask) => {
    const site = `${isProxy ? 'The proxy ' : ''}${origin}${realm && ` ("${realm}")`}`;
    warn(
      `${site} ${refused ? 'did not accept the login' : 'needs a login'}. Enter alone skips it.`,
    );
    const login = await askForLogin(ask, wants);
    const remember = login && (await ask('Remember it? [y/N] '));
    return login && remember !== undefined && { login, remember: /^\s*y/i.test(remember) };
  }, interrupt);
  if (!answer) return false;
  try {
    await warningOfUnprotected(engine, () =>
      retryAcrossOwners(() =>
        engine.call('access.signIn', { origin, isProxy, ...answer, retry: false }),
      ),
    );
    return true;
  } catch (error) {
    if (!hasCode(error, 'invalid-input')) throw error;
    warn(error.message);
    return false;
  }
}
