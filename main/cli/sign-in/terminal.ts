import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Login } from '../../../shared/api/access.ts';
import type { SignInNeed } from '../../../shared/errors.ts';
import { deferred, onAbort } from '../../base/async/abort.ts';
import { stderr } from '../output/streams.ts';

/** Asks a question. Resolves with undefined once the user has left with Ctrl-C or Ctrl-D. */
export type Ask = (question: string, options?: { hidden: boolean }) => Promise<string | undefined>;

/** The terminal echoes nothing by itself meanwhile, so a password typed ahead stays hidden. */
export async function converse<Value>(
  talk: (ask: Ask) => Promise<Value>,
  interrupt?: AbortSignal,
): Promise<Value> {
  let isMuted = true;
  const output = new Writable({
    write(text: Buffer, _encoding, done) {
      if (!isMuted) stderr.write(text.toString());
      done();
    },
  });
  const terminal = createInterface({
    input: process.stdin,
    output,
    terminal: true,
    historySize: 0,
  });
  const lines = terminal[Symbol.asyncIterator]();
  const left = deferred<undefined>();
  terminal.on('line', () => (isMuted = true));
  // In raw mode Ctrl-C is only a key.
  terminal.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  const stopListening = interrupt && onAbort(interrupt, () => left.resolve(undefined));
  try {
    return await talk(async (question, options) => {
      isMuted = options?.hidden ?? false;
      terminal.setPrompt(question);
      stderr.write(question);
      const line = await Promise.race([lines.next(), left.promise]);
      const answer = line?.done === false ? line.value : undefined;
      if (options?.hidden || answer === undefined) stderr.write('\n');
      return answer;
    });
  } finally {
    stopListening?.();
    terminal.close();
  }
}

/** Undefined when the user gives none. */
export async function askForLogin(
  ask: Ask,
  wants: SignInNeed['wants'],
  knownUser?: string,
): Promise<Login | undefined> {
  if (wants === 'token') {
    const token = (await ask('Token: ', { hidden: true }))?.trim();
    return token ? { token } : undefined;
  }
  const user = knownUser ?? (await ask('User name: '));
  if (!user) return undefined;
  const password = await ask(knownUser ? `Password for ${user}: ` : 'Password: ', { hidden: true });
  return password === undefined ? undefined : { user, password };
}
