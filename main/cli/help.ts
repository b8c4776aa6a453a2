import type { OptionTable } from './options.ts';
import { alignColumns } from './output/columns.ts';

export interface Documented<Table extends OptionTable = OptionTable> {
  /** One line, for the list of commands. */
  summary: string;
  /** As the usage line shows them. Without this, the command refuses operands. */
  operands?: string;
  /** Fixed words that the first operand can be, for shell completion. */
  keywords?: readonly string[];
  details?: string;
  options: Table;
}

const section = (title: string, rows: string[][]): string =>
  [`${title}:`, ...alignColumns(rows).map((line) => `  ${line}`)].join('\n');

const page = (...paragraphs: (string | undefined)[]): string =>
  `${paragraphs.filter(Boolean).join('\n\n')}\n`;

export function commandHelp(name: string, command: Documented): string {
  const rows = Object.entries(command.options).map(([long, option]) => {
    const { short, placeholder = '', aliases = [], help } = option;
    return [
      `${short ? `-${short},` : '   '} --${long} ${placeholder}`.trimEnd(),
      aliases.length > 0 ? `${help} (also --${aliases.join(', --')})` : help,
    ];
  });
  return page(
    `Usage: sluice ${name} [OPTION]... ${command.operands ?? ''}`.trimEnd(),
    `${command.summary}.`,
    command.details,
    section('Options', rows),
  );
}

export function overallHelp(summaries: [name: string, summary: string][]): string {
  return page(
    'Usage: sluice COMMAND [OPTION]...\n       sluice [OPTION]... URL...     (the same as "sluice get")',
    section('Commands', summaries),
    section('Options', [
      ['-h, --help', "Show this help, or a command's help after its name"],
      ['-V, --version', 'Show the version'],
    ]),
    'Ctrl-C pauses, and repeating the command resumes. SLUICE_HOME sets the data folder.\n' +
      'Exit status: 0 success, 1 failure, 2 usage error, 130 interrupted.',
  );
}
