import type { Login } from '../api/locations.ts';
import { msg, type Message } from '../messages/message.ts';
import type { Field, LoginMethod } from './backend.ts';

/** What was typed, by field name. */
export type FieldValues = Partial<Record<string, string>>;

/** Why the value cannot be used, if there is a reason. */
export function problemWith(field: Field, value: string): Message | undefined {
  if (value === '')
    return field.required ? msg('backend.required', { field: field.label }) : undefined;
  const isPort = /^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= 65_535;
  return field.type === 'port' && !isPort ? msg('backend.badPort') : field.validate?.(value);
}

/** The API's schema checks the result. */
export function loginFrom({ method, fields }: LoginMethod, values: FieldValues): Login {
  const stored = fields.flatMap(({ name, type }): [string, string | number][] => {
    const value = values[name]?.trim() ?? '';
    if (type !== 'port') return [[name, value]];
    return value === '' ? [] : [[name, Number(value)]];
  });
  return { ...Object.fromEntries(stored), method } as Login;
}

export function valuesOf({ method: _, ...fields }: Login): FieldValues {
  const entries = Object.entries<string | number | undefined>(fields);
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value ?? '')]));
}
