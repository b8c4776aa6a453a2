import {
  spellingsOf,
  type CommandReference,
  type Completion,
  type OptionReference,
} from './describe.ts';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const escaped = (text: string): string => text.replace(/[\\[\]:]/g, '\\$&');

function action(completion: Completion): string {
  if (completion === undefined) return ' ';
  if (typeof completion !== 'string') return `(${completion.join(' ')})`;
  return completion === 'files' ? '_files' : '_files -/';
}

function optionSpecs(option: OptionReference): string[] {
  const { placeholder, help, completion } = option;
  return spellingsOf(option).map((spelling) => {
    if (!placeholder) return `${spelling}[${escaped(help)}]`;
    const joiner = spelling.startsWith('--') ? '=' : '+';
    return `*${spelling}${joiner}[${escaped(help)}]:${escaped(placeholder)}:${action(completion)}`;
  });
}

function commandCase({ names, options, keywords, takesPaths }: CommandReference): string {
  const specs = [
    ...options.flatMap(optionSpecs),
    ...(keywords ? [`1:argument:${action(keywords)}`] : []),
    `*:argument:${action(takesPaths ? 'files' : [])}`,
  ];
  return `    ${names.join('|')})
      _arguments -s -S \\
        ${specs.map(quoted).join(' \\\n        ')} ;;`;
}

/** It works both as the file `_sluice` on `fpath` and when it is sourced. */
export function zshCompletions(commands: CommandReference[]): string {
  const summaries = commands.flatMap(({ names, summary }) =>
    names.map((name) => quoted(`${name}:${summary}`)),
  );
  return `#compdef sluice

_sluice() {
  local command=$words[2]
  if (( CURRENT == 2 )) || [[ $command == help ]]; then
    local -a subcommands=(
      ${summaries.join('\n      ')}
    )
    if [[ $PREFIX == -* ]]; then
      compadd -- --help --version
    else
      _describe command subcommands
    fi
    return
  fi
  if [[ $command == (-*|*:*) ]]; then
    command=get
  else
    shift words
    (( CURRENT-- ))
  fi
  case $command in
${commands.map(commandCase).join('\n')}
  esac
}

if [[ $funcstack[1] == _sluice ]]; then
  _sluice "$@"
else
  compdef _sluice sluice
fi
`;
}
