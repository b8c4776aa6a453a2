import { parseArgs } from 'node:util';
import { messageOf } from '../../shared/errors.ts';
import { UnknownOptionError, UsageError } from './exit-status.ts';

/** One row of a command's option table, which drives the parser, the help, completions and the man page. */
export interface Option<Value> {
  short?: string;
  /** Other long names. */
  aliases?: string[];
  /** The values that shell completion offers. */
  choices?: readonly string[];
  /** Stands for the value in the help. Without one, the option takes no value. */
  placeholder?: string;
  help: string;
  /** Gets one string for each time that the option was given. */
  read(given: string[]): Value;
}

export type OptionTable = Record<string, Option<unknown>>;
export type OptionValues<Table extends OptionTable> = {
  [Name in keyof Table]: ReturnType<Table[Name]['read']>;
};

/** Throws an error that says what is wrong with the text. */
export type ValueParser<Value> = ((text: string) => Value) & { choices?: readonly string[] };

export function flag(help: string, short?: string): Option<boolean> {
  return { short, help, read: (given) => given.length > 0 };
}

export function repeated<Value>(
  placeholder: string,
  parse: ValueParser<Value>,
  help: string,
  short?: string,
): Option<Value[]> {
  const { choices } = parse;
  return { short, placeholder, choices, help, read: (given) => given.map((text) => parse(text)) };
}

/** The last one given counts. */
export function single<Value>(
  placeholder: string,
  parse: ValueParser<Value>,
  help: string,
  short?: string,
): Option<Value | undefined> {
  const all = repeated(placeholder, parse, help, short);
  return { ...all, read: (given) => all.read(given).at(-1) };
}

function scan(table: OptionTable, args: string[]) {
  const options = Object.fromEntries(
    Object.entries(table).flatMap(([name, { short, placeholder, aliases = [] }]) => {
      const type = placeholder ? ('string' as const) : ('boolean' as const);
      return [name, ...aliases].map((long) => [long, { type, ...(short && { short }) }] as const);
    }),
  );
  // Strict mode would refuse the same mistakes, but in words meant for programmers.
  return parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
}

export function parseOptions<Table extends OptionTable>(
  table: Table,
  args: string[],
): { options: OptionValues<Table>; operands: string[] } {
  const { tokens, positionals } = scan(table, args);
  const given = new Map<string, { spelling: string; texts: string[] }>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    const row = Object.entries(table).find(
      ([long, { aliases }]) => long === token.name || aliases?.includes(token.name),
    );
    if (!row) throw new UnknownOptionError(rawName);
    const [name, option] = row;
    if (!option.placeholder && value !== undefined) {
      throw new UsageError(`${rawName} takes no value.`);
    }
    // In `-d --json` the folder was forgotten; `-` and `-1` are values.
    if (option.placeholder && (value === undefined || (!inlineValue && /^-[-a-z]/i.test(value)))) {
      throw new UsageError(`${rawName} needs a value: ${option.placeholder}.`);
    }
    given.set(name, { spelling: rawName, texts: [...(given.get(name)?.texts ?? []), value ?? ''] });
  }
  const values = Object.entries(table).map(([name, option]) => {
    try {
      return [name, option.read(given.get(name)?.texts ?? [])];
    } catch (error) {
      throw new UsageError(`${given.get(name)?.spelling}: ${messageOf(error)}`);
    }
  });
  return { options: Object.fromEntries(values) as OptionValues<Table>, operands: positionals };
}
