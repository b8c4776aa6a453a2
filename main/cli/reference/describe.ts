import type { Registry } from '../command.ts';
import type { Documented } from '../help.ts';

/** What a shell offers for a value: a list of words, paths, or nothing. */
export type Completion = readonly string[] | 'files' | 'folders' | undefined;

export interface OptionReference {
  short: string | undefined;
  /** The long names, without dashes. */
  names: string[];
  placeholder: string | undefined;
  help: string;
  completion: Completion;
}

export interface CommandReference extends Omit<Documented, 'options'> {
  name: string;
  /** The name and its aliases. */
  names: string[];
  options: OptionReference[];
  takesPaths: boolean;
}

function completionOf(placeholder = ''): Completion {
  if (placeholder === 'DIR') return 'folders';
  return /^(FILE|LIST|SUMS)\b/.test(placeholder) ? 'files' : undefined;
}

/** Every command's option table, in the form that the completions and the man page need. */
export function describeCommands({ commands, aliases }: Registry): Promise<CommandReference[]> {
  return Promise.all(
    Object.entries(commands).map(async ([name, load]) => {
      const { docs } = (await load()).command;
      return {
        ...docs,
        name,
        names: [name, ...[...aliases].flatMap(([alias, target]) => (target === name ? alias : []))],
        takesPaths: /SOURCE|A B/.test(docs.operands ?? ''),
        options: Object.entries(docs.options).map(([long, option]) => ({
          short: option.short,
          names: [long, ...(option.aliases ?? [])],
          placeholder: option.placeholder,
          help: option.help,
          completion: option.choices ?? completionOf(option.placeholder),
        })),
      };
    }),
  );
}

export function spellingsOf({ short, names }: OptionReference): string[] {
  return [...(short ? [`-${short}`] : []), ...names.map((name) => `--${name}`)];
}
