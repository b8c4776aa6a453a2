import { EXIT, UnknownOptionError, UsageError, type ExitStatus } from './exit-status.ts';
import { commandHelp, type Documented } from './help.ts';
import { flag, parseOptions, type OptionTable, type OptionValues, single } from './options.ts';
import { stdout } from './output/streams.ts';
import { text } from './option-values.ts';
import { openCommandLog } from './output/command-log.ts';

export interface Registry {
  commands: Record<string, () => Promise<{ command: Command }>>;
  aliases: ReadonlyMap<string, string>;
}

export interface CommandSpec<Table extends OptionTable = OptionTable> extends Documented<Table> {
  /** Translates spellings that the option table cannot express. */
  rewriteArgs?(args: string[]): string[];
  run(options: OptionValues<Table>, operands: string[], registry: Registry): Promise<ExitStatus>;
}

export interface Command {
  docs: Documented;
  run(name: string, args: string[], registry: Registry): Promise<ExitStatus>;
}

export const commonOptions = {
  verbose: flag('Write a diagnostic log to standard error', 'v'),
  log: single('FILE', text, 'Append a diagnostic log to this file'),
  help: flag("Show the command's help", 'h'),
};

export function defineCommand<Table extends OptionTable>(spec: CommandSpec<Table>): Command {
  const table = { ...spec.options, ...commonOptions };
  const docs = { ...spec, options: table };

  async function parse(name: string, args: string[]) {
    try {
      return parseOptions(table, spec.rewriteArgs?.(args) ?? args);
    } catch (error) {
      if (!(error instanceof UnknownOptionError)) throw error;
      throw (await import('./usage/suggestions.ts')).unknownOption(name, error.option, table);
    }
  }

  return {
    docs,
    async run(name, args, registry) {
      const { options, operands } = await parse(name, args);
      if (options.help) {
        stdout.write(commandHelp(name, docs));
        return EXIT.done;
      }
      if (!spec.operands && operands.length > 0) {
        throw new UsageError(`"${operands[0]}" is not an option of ${name}.`);
      }
      await openCommandLog(name, options);
      return spec.run(options, operands, registry);
    },
  };
}
