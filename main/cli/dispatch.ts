import { hasCode, messageOf, toErrorInfo, SluiceError } from '../../shared/errors.ts';
import { aliases, commands } from './commands/index.ts';
import { EXIT, UsageError, type ExitStatus } from './exit-status.ts';
import { overallHelp } from './help.ts';
import { stderr, stdout, warn } from './output/streams.ts';
import { logCommand } from './output/command-log.ts';

const BUILT_IN = ['help', '--help', '-h', '--version', '-V'];

async function helpText(): Promise<string> {
  const summaries = Object.entries(commands).map(
    async ([name, load]): Promise<[string, string]> => [name, (await load()).command.docs.summary],
  );
  return overallHelp(await Promise.all(summaries));
}

const isCommand = (name: string): boolean => Object.hasOwn(commands, name);

/** Puts the command's own name first, in place of an alias or before a bare link. */
async function withCommandName(line: string[]): Promise<string[]> {
  const [first, ...args] = line;
  if (first === undefined || isCommand(first) || BUILT_IN.includes(first)) return line;
  const aliased = aliases.get(first);
  if (aliased) return [aliased, ...args];
  const names = [...Object.keys(commands), ...aliases.keys()];
  if ((await import('./usage/implied-get.ts')).impliesGet(line, names)) return ['get', ...line];
  throw (await import('./usage/suggestions.ts')).unknownCommand(first, names);
}

async function run([name, ...args]: string[]): Promise<ExitStatus> {
  switch (name) {
    case undefined:
      stderr.write(await helpText());
      return EXIT.usage;
    case 'help':
    case '--help':
    case '-h':
      if (args[0]) return run(await withCommandName([args[0], '--help']));
      stdout.write(await helpText());
      return EXIT.done;
    case '--version':
    case '-V': {
      const manifest = await import('../../package.json', { with: { type: 'json' } });
      stdout.write(`sluice ${manifest.default.version}\n`);
      return EXIT.done;
    }
  }
  const load = commands[name];
  if (!load) throw new UsageError(`There is no command "${name}".`);
  return (await load()).command.run(name, args, { commands, aliases });
}

/** Runs a command line, and turns whatever it throws into a message and an exit status. */
export async function dispatch(args: string[]): Promise<ExitStatus> {
  let line = args;
  try {
    line = await withCommandName(args);
    return await run(line);
  } catch (error) {
    const isBug =
      error instanceof Error && !(error instanceof SluiceError || error instanceof UsageError);
    logCommand('error', `The command failed. ${isBug ? error.stack : messageOf(error)}`);
    if (!(error instanceof UsageError || hasCode(error, 'invalid-input'))) {
      warn(toErrorInfo(error).message);
      return EXIT.failed;
    }
    const [name = ''] = line;
    warn(messageOf(error));
    stderr.write(`See "sluice ${isCommand(name) ? `${name} ` : ''}--help".\n`);
    return EXIT.usage;
  }
}
