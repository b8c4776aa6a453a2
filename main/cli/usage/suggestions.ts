import { withoutCredentials } from '../../../shared/redact.ts';
import { UsageError } from '../exit-status.ts';
import type { OptionTable } from '../options.ts';
import { closest } from './closest.ts';
import { COMMAND_SYNONYMS, FLAG_ADVICE } from './other-tools.ts';

const hasWord = (words: string, word: string): boolean => words.split(' ').includes(word);

export function unknownCommand(typed: string, names: string[]): UsageError {
  const synonym = Object.entries(COMMAND_SYNONYMS).find(([, words]) => hasWord(words, typed));
  const meant = synonym?.[0] ?? closest(typed, [...names, 'help', '--help', '--version']);
  const problem = typed.startsWith('-')
    ? `There is no command or link to use ${typed.split('=', 1)[0] ?? ''} with.`
    : `There is no command "${withoutCredentials(typed)}".`;
  return new UsageError(meant ? `${problem} Did you mean "sluice ${meant}"?` : problem);
}

export function unknownOption(command: string, typed: string, table: OptionTable): UsageError {
  const known = Object.entries(FLAG_ADVICE[command] ?? {}).find(([flags]) => hasWord(flags, typed));
  const names = Object.entries(table).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
  const meant = closest(typed.replace(/^-+/, ''), names);
  const advice = known?.[1] ?? (meant ? `Did you mean --${meant}?` : '');
  return new UsageError(`There is no option ${typed}. ${advice}`.trimEnd());
}
