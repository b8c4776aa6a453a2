import { spellingsOf, type CommandReference, type Completion } from './describe.ts';

function offer(completion: Completion): string {
  if (completion === undefined) return 'return';
  return typeof completion === 'string' ? `paths=${completion}` : `words='${completion.join(' ')}'`;
}

function commandCase({ names, options, keywords = [], takesPaths }: CommandReference): string {
  const values = options
    .filter(({ placeholder }) => placeholder)
    .map((option) => `        ${spellingsOf(option).join('|')}) ${offer(option.completion)} ;;`);
  return `    ${names.join('|')})
      options='${options.flatMap(spellingsOf).join(' ')}'
      case $previous in
${values.join('\n')}
        *) ((COMP_CWORD == 2)) && words='${keywords.join(' ')}'${takesPaths ? '; paths=files' : ''} ;;
      esac ;;`;
}

/** It needs neither the bash-completion package nor a bash newer than macOS's 3.2. */
export function bashCompletions(commands: CommandReference[]): string {
  return `_sluice() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]}
  local command=\${COMP_WORDS[1]} options= words= paths=
  COMPREPLY=()
  # bash splits --name=value into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=\${COMP_WORDS[COMP_CWORD-2]}
  fi
  if ((COMP_CWORD == 1)); then
    command=help
  elif [[ $command == -* || \${COMP_WORDS[2]} == : ]]; then
    command=get
  fi
  case $command in
    help)
      options='--help --version'
      words='${commands.flatMap(({ names }) => names).join(' ')} help' ;;
${commands.map(commandCase).join('\n')}
  esac
  if [[ $current == -* ]]; then
    words=$options paths=
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
  # With no replies, these options make bash complete and quote paths itself.
  case $paths in
    files) compopt -o default 2>/dev/null ;;
    folders) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
if type compopt >/dev/null 2>&1; then
  complete -F _sluice sluice
else
  complete -o default -F _sluice sluice
fi
`;
}
