import type { OptionTable } from './options.ts';
import { alignColumns } from './output/columns.ts';

interface Documented {
  summary: string;
  operands?: string;
  details?: string;
  options: OptionTable;
}

const section = (title: string, rows: string[][]): string =>
  [`${title}:`, ...alignColumns(rows).map((line) => `  ${line}`)].join('\n');

const page = (...paragraphs: (string | undefined)[]): string =>
  `${paragraphs.filter(Boolean).join('\n\n')}\n`;

export function commandHelp(name: string, command: Documented): string {
  const rows = Object.entries(command.options).map(([long, { short, placeholder, help }]) => [
    `${short ? `-${short},` : '   '} --${long} ${placeholder ?? ''}`.trimEnd(),
    help,
  ]);
  return page(
    `Usage: sluice ${name} [OPTION]... ${command.operands ?? ''}`.trimEnd(),
    `${command.summary}.`,
    command.details,
    section('Options', rows),
  );
}

export function overallHelp(summaries: [name: string, summary: string][]): string {
  return page(
    'Usage: sluice COMMAND [OPTION]...',
    section('Commands', summaries),
    section('Options', [
      ['-h, --help', 'Show this help, or after a command, its own'],
      ['-V, --version', 'Show the version'],
    ]),
    'Ctrl-C pauses, and the same command resumes. State is kept in SLUICE_HOME.\n' +
      'Exit status: 0 all done, 1 something failed, 2 wrong usage, 130 interrupted.',
  );
}
