import type { CommandReference, OptionReference } from './describe.ts';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

function valueFlags({ placeholder, completion }: OptionReference): string {
  if (!placeholder) return '';
  if (completion === undefined) return ' -x';
  if (completion === 'files') return ' -r -F';
  const words = completion === 'folders' ? '(__fish_complete_directories)' : completion.join(' ');
  return ` -x -a ${quoted(words)}`;
}

function commandLines(command: CommandReference): string[] {
  const { names, summary, options, keywords, takesPaths } = command;
  const within = `complete -c sluice -n '__sluice_command_is ${names.join(' ')}'`;
  return [
    `complete -c sluice -n '__sluice_command_is help' -a '${names.join(' ')}' -d ${quoted(summary)}`,
    ...(keywords ? [`${within} -a '${keywords.join(' ')}'`] : []),
    ...(takesPaths ? [`${within} -F`] : []),
    ...options.map((option) => {
      const short = option.short ? ` -s ${option.short}` : '';
      const long = option.names.map((name) => ` -l ${name}`).join('');
      return `${within}${short}${long}${valueFlags(option)} -d ${quoted(option.help)}`;
    }),
  ];
}

export function fishCompletions(commands: CommandReference[]): string {
  return `function __sluice_command_is
    set -l words (commandline -opc) help
    contains -- (string replace -r -- '^(-.*|.*:.*)$' get $words[2]) $argv
end

complete -c sluice -f
complete -c sluice -n '__sluice_command_is help' -s h -l help -d 'Show the help'
complete -c sluice -n '__sluice_command_is help' -s V -l version -d 'Show the version'
${commands.flatMap(commandLines).join('\n')}
`;
}
