import { hasCode, messageOf, toErrorInfo, SluiceError } from '../../shared/errors.ts';
import { commands } from './commands/index.ts';
import { EXIT, UsageError, type ExitStatus } from './exit-status.ts';
import { overallHelp } from './help.ts';
import { stderr, stdout, warn } from './output/streams.ts';
import { logCommand } from './output/command-log.ts';

async function helpText(): Promise<string> {
  const summaries = Object.entries(commands).map(
    async ([name, load]): Promise<[string, string]> => [name, (await load()).command.summary],
  );
  return overallHelp(await Promise.all(summaries));
}

async function run([name, ...args]: string[]): Promise<ExitStatus> {
  switch (name) {
    case undefined:
      stderr.write(await helpText());
      return EXIT.usage;
    case 'help':
    case '--help':
    case '-h':
      if (args[0]) return run([args[0], '--help']);
      stdout.write(await helpText());
      return EXIT.done;
    case '--version':
    case '-V': {
      const manifest = await import('../../package.json', { with: { type: 'json' } });
      stdout.write(`sluice ${manifest.default.version}\n`);
      return EXIT.done;
    }
  }
  const load = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!load) throw new UsageError(`There is no command "${name}".`);
  return (await load()).command.run(name, args);
}

/** Runs a command line, and turns whatever it throws into a message and an exit status. */
export async function dispatch(args: string[]): Promise<ExitStatus> {
  try {
    return await run(args);
  } catch (error) {
    const isBug =
      error instanceof Error && !(error instanceof SluiceError || error instanceof UsageError);
    logCommand('error', `The command failed. ${isBug ? error.stack : messageOf(error)}`);
    if (!(error instanceof UsageError || hasCode(error, 'invalid-input'))) {
      warn(toErrorInfo(error).message);
      return EXIT.failed;
    }
    const [name = ''] = args;
    warn(messageOf(error));
    stderr.write(`See "sluice ${Object.hasOwn(commands, name) ? `${name} ` : ''}--help".\n`);
    return EXIT.usage;
  }
}
