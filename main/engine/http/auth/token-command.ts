import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import type { Refusal, AuthScheme, Target } from './auth-scheme.ts';

const COMMAND_TIMEOUT_MS = 60_000;
const MAX_OUTPUT_BYTES = 64 << 10;
/** A command whose last result never worked is not run again for this long. */
const RERUN_DELAY_MS = 5000;

interface TokenCommand {
  tokenCommand: string;
  cwd?: string | undefined;
  path?: string | undefined;
}

/** The command and its output may hold secrets, so an error quotes neither. */
async function fetchToken(
  { tokenCommand, cwd, path }: TokenCommand,
  signal: AbortSignal,
): Promise<string> {
  const { exec } = await import('../../../base/child-process.ts');
  const env = path === undefined ? process.env : { ...process.env, PATH: path };
  const options = { cwd, env, signal, timeout: COMMAND_TIMEOUT_MS, maxBuffer: MAX_OUTPUT_BYTES };
  return new Promise((resolve, reject) => {
    exec(tokenCommand, options, (error, output) => {
      const token = /^(?:Bearer )?([\x21-\x7e]+)$/.exec(output.trim())?.[1];
      if (!error && token) return resolve(token);
      const failure = error?.killed
        ? msg('tokenCommand.timedOut')
        : msg('tokenCommand.failed', { status: error?.code ?? '' });
      reject(new SluiceError('auth-required', error ? failure : msg('tokenCommand.noToken')));
    }).stdin?.end();
  });
}

interface CommandResult {
  header: Promise<string>;
  /** Unset until the command has ended. */
  endedAt?: number;
  result?: string;
  worked?: boolean;
}

/** Bearer, with a token that the user's command prints. Any number of refusals cause one run. */
export class TokenCommandScheme implements AuthScheme {
  readonly #command: TokenCommand;
  readonly #lifetime: AbortSignal;
  #run: CommandResult | undefined;

  constructor(command: TokenCommand, lifetime: AbortSignal) {
    this.#command = command;
    this.#lifetime = lifetime;
  }

  offer({ signal }: Target): Promise<string> {
    const run = this.#run;
    const isUsable = run && (run.result !== undefined || !mayRunAgain(run));
    return unlessAborted((isUsable ? run : this.#start()).header, signal);
  }

  async answer(target: Target, { sent, answers }: Refusal): Promise<string | undefined> {
    if (answers > 1) return undefined;
    const run = this.#run;
    if (run && sent && run.result === sent && (run.worked || mayRunAgain(run))) this.#start();
    const header = await this.offer(target);
    return header === sent ? undefined : header;
  }

  accepted(sent: string): void {
    if (this.#run?.result === sent) this.#run.worked = true;
  }

  #start(): CommandResult {
    const run: CommandResult = {
      header: fetchToken(this.#command, this.#lifetime)
        .then((token) => (run.result = `Bearer ${token}`))
        .finally(() => (run.endedAt = performance.now())),
    };
    return (this.#run = run);
  }
}

function mayRunAgain({ endedAt = Infinity }: CommandResult): boolean {
  return performance.now() - endedAt > RERUN_DELAY_MS;
}
