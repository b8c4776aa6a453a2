import { commonOptions } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { spellingsOf, type CommandReference, type OptionReference } from './describe.ts';

const ENVIRONMENT = {
  SLUICE_HOME: 'The data folder, which the app shares. The default is ~/.config/Sluice on Linux.',
  SLUICE_RPC_SECRET: 'The RPC secret of sluice serve.',
  'http_proxy, https_proxy, no_proxy': 'The proxies to use, and the hosts to reach directly.',
};

const EXIT_STATUSES = {
  [EXIT.done]: 'Everything succeeded.',
  [EXIT.failed]: 'A task failed, or was stopped by another process.',
  [EXIT.usage]: 'The command line is wrong. Nothing was started.',
  [EXIT.interrupted]: 'The command was interrupted.',
};

const EXAMPLES = {
  'sluice https://example.org/disk.iso': 'Download a file to the current folder.',
  'sluice get -i links.txt -d ~/Downloads --limit 2M': 'Download a list of links at 2 MiB/s.',
  'sluice sync ~/Documents user@host:backup --mode mirror --dry-run':
    'Preview mirroring a folder to an SFTP server.',
};

function roff(text: string): string {
  return text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replaceAll("'", '\\(aq')
    .replaceAll('"', '\\(dq')
    .replaceAll('~', '\\(ti')
    .replace(/[^\n -~]/gu, (character) => {
      const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
      return `\\[u${hex.padStart(4, '0')}]`;
    })
    .replace(/^\./gm, '\\&.');
}

const bold = (text: string): string => `\\fB${roff(text)}\\fR`;
const entry = (term: string, text: string): string => `.TP\n${term}\n${roff(text)}`;

const entries = (table: Record<string, string>): string =>
  Object.entries(table)
    .map(([term, text]) => entry(bold(term), text))
    .join('\n');

function optionEntry(option: OptionReference): string {
  const value = option.placeholder ? ` \\fI${roff(option.placeholder)}\\fR` : '';
  return entry(spellingsOf(option).map(bold).join(', ') + value, `${option.help}.`);
}

/** Indented lines of the help are tables, whose layout is kept. */
function paragraph(text: string): string {
  return /^ /m.test(text) ? `.PP\n.nf\n${roff(text)}\n.fi` : `.PP\n${roff(text)}`;
}

const isCommon = ({ names: [name = ''] }: OptionReference): boolean => name in commonOptions;

function commandSection({ names, operands = '', summary, details, options }: CommandReference) {
  return [
    `.SS ${roff(`sluice ${names.join('|')} [OPTION]... ${operands}`.trimEnd())}`,
    roff(`${summary}.`),
    ...(details?.split('\n\n').map(paragraph) ?? []),
    ...options.filter((option) => !isCommon(option)).map(optionEntry),
  ].join('\n');
}

export function manPage(commands: CommandReference[], version: string): string {
  return `.TH SLUICE 1 "" "Sluice ${version}" "User Commands"
.nh
.ad l
.SH NAME
sluice \\- download, copy and sync files
.SH SYNOPSIS
.B sluice
\\fICOMMAND\\fR [\\fIOPTION\\fR]... [\\fIARGUMENT\\fR]...
.br
.B sluice
[\\fIOPTION\\fR]... \\fIURL\\fR...
.SH DESCRIPTION
Sluice downloads files, and copies and syncs folders between this computer and servers.
The command shares its queue and settings with the Sluice app.
Given links and no command, it runs ${bold('sluice get')}.
.PP
A command runs until its tasks end.
Ctrl\\-C pauses them, and repeating the command resumes them, even after a crash.
.SH OPTIONS
${bold('sluice --version')} prints the version. Every command takes these options:
${(commands[0]?.options ?? []).filter(isCommon).map(optionEntry).join('\n')}
.SH COMMANDS
${commands.map(commandSection).join('\n')}
.SH ENVIRONMENT
${entries(ENVIRONMENT)}
.SH EXIT STATUS
${entries(EXIT_STATUSES)}
.SH EXAMPLES
${entries(EXAMPLES)}
`;
}
