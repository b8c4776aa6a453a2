import { EXIT, UsageError, type ExitStatus } from './exit-status.ts';
import { commandHelp } from './help.ts';
import { flag, parseOptions, type OptionTable, type OptionValues, single } from './options.ts';
import { stdout } from './output/streams.ts';
import { text } from './option-values.ts';
import { openCommandLog } from './output/command-log.ts';

export interface CommandSpec<Table extends OptionTable = OptionTable> {
  /** One line, for the list of commands. */
  summary: string;
  /** As the usage line shows them. Without this, the command refuses operands. */
  operands?: string;
  details?: string;
  options: Table;
  run(options: OptionValues<Table>, operands: string[]): Promise<ExitStatus>;
}

export interface Command {
  summary: string;
  run(name: string, args: string[]): Promise<ExitStatus>;
}

const commonOptions = {
  verbose: flag('Log what Sluice does to standard error', 'v'),
  log: single('FILE', text, 'Append that log to a file'),
  help: flag('Show this help', 'h'),
};

export function defineCommand<Table extends OptionTable>(spec: CommandSpec<Table>): Command {
  const table = { ...spec.options, ...commonOptions };
  return {
    summary: spec.summary,
    async run(name, args) {
      const { options, operands } = parseOptions(table, args);
      if (options.help) {
        stdout.write(commandHelp(name, { ...spec, options: table }));
        return EXIT.done;
      }
      if (!spec.operands && operands.length > 0) {
        throw new UsageError(`"${operands[0]}" is not an option of ${name}.`);
      }
      await openCommandLog(name, options);
      return spec.run(options, operands);
    },
  };
}
