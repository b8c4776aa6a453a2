import { formatBytes } from '../format.ts';
import { ENGLISH } from './en/index.ts';

type Catalogue = typeof ENGLISH;
type WithoutPlural<Key> = Key extends `${infer Base}_${'one' | 'other'}` ? Base : Key;

export type MessageKey = WithoutPlural<keyof Catalogue>;
export type MessageParam = string | number | Message | Message[];

/** Text for people, in a form that can be stored, sent to another process and translated. */
export interface Message {
  key: MessageKey;
  params?: Record<string, MessageParam>;
}

type Placeholders<Text> = Text extends `${string}{{${infer Placeholder}}}${infer Rest}`
  ? (Placeholder extends `${infer Name},${string}` ? Name : Placeholder) | Placeholders<Rest>
  : never;
type ParamNames<Key extends MessageKey> = Key extends keyof Catalogue
  ? Placeholders<Catalogue[Key]>
  : 'count' | Placeholders<Catalogue[`${Key}_other` & keyof Catalogue]>;
type ParamsArgument<Key extends MessageKey> = [ParamNames<Key>] extends [never]
  ? []
  : [params: Record<ParamNames<Key>, MessageParam>];

/** An unknown key or a missing parameter is a compile error. */
export function msg<Key extends MessageKey>(key: Key, ...[params]: ParamsArgument<Key>): Message {
  return params ? { key, params } : { key };
}

const PLACEHOLDER = /\{\{(\w+)(?:, (\w+))?\}\}/g;

/**
 * The catalogue has i18next's syntax, as the window's has. This reads it without the library,
 * whose start-up every command would pay for.
 */
export function inEnglish({ key, params = {} }: Message): string {
  const texts: Partial<Record<string, string>> = ENGLISH;
  const text = texts[key] ?? texts[`${key}_${params.count === 1 ? 'one' : 'other'}`] ?? key;
  return text.replace(PLACEHOLDER, (_, name: string, format?: string) =>
    paramInEnglish(params[name] ?? '', format),
  );
}

function paramInEnglish(value: MessageParam, format: string | undefined): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(inEnglish).join(format === 'list' ? ', ' : ' ');
  if (typeof value === 'object') return inEnglish(value);
  if (format === 'bytes') return formatBytes(value);
  return format === 'number' ? String(value).replace(/\B(?=(\d{3})+$)/g, ',') : String(value);
}
