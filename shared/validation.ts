import type { z } from 'zod';
import { SluiceError } from './errors.ts';
import { msg, type Message } from './messages/message.ts';

const MAX_PROBLEMS = 3;
const MAX_NAME_LENGTH = 100;

/** A schema's own message, for `regex`, `refine` and `addIssue`. zod carries only strings. */
export function problem(message: Message): string {
  return JSON.stringify(message);
}

/** Throws `invalid-input`, worded from the catalogue instead of by zod. */
export function validate<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value, { error: (issue) => problem(describeIssue(issue)) });
  if (parsed.success) return parsed.data;
  const sentences = parsed.error.issues.slice(0, MAX_PROBLEMS).map(({ path, message }) => {
    const field = path.map(String).join('.').slice(0, MAX_NAME_LENGTH);
    const params = { problem: readProblem(message) };
    return field ? msg('value.invalidField', { field, ...params }) : msg('value.invalid', params);
  });
  throw new SluiceError('invalid-input', msg('sentences', { sentences }));
}

function readProblem(text: string): Message {
  return text.startsWith('{"key":') ? (JSON.parse(text) as Message) : msg('verbatim', { text });
}

const TYPE_PROBLEMS: Partial<Record<string, Message>> = {
  number: msg('value.notNumber'),
  int: msg('value.notInteger'),
  string: msg('value.notText'),
  boolean: msg('value.notBoolean'),
  array: msg('value.notList'),
  tuple: msg('value.notList'),
  object: msg('value.notObject'),
  record: msg('value.notObject'),
};

function describeIssue(issue: z.core.$ZodRawIssue): Message {
  if (issue.input === undefined) return msg('value.missing');
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_PROBLEMS[issue.expected] ?? msg('value.wrongForm');
    case 'invalid_value':
      return msg('value.notOneOf', { choices: issue.values.map(String).join(', ') });
    case 'unrecognized_keys':
      return msg('value.unknownField', { name: issue.keys[0]?.slice(0, MAX_NAME_LENGTH) ?? '' });
    case 'too_small': {
      const limit = Number(issue.minimum);
      if (issue.origin === 'string') return msg('value.tooShort', { count: limit });
      if (issue.origin === 'array') return msg('value.tooFew', { count: limit });
      return msg(issue.inclusive === false ? 'value.above' : 'value.atLeast', { limit });
    }
    case 'too_big': {
      const limit = Number(issue.maximum);
      if (issue.origin === 'string') return msg('value.tooLong', { count: limit });
      if (issue.origin === 'array') return msg('value.tooMany', { count: limit });
      return msg(issue.inclusive === false ? 'value.below' : 'value.atMost', { limit });
    }
    case 'invalid_format':
    case 'invalid_union':
    case 'invalid_key':
    case 'invalid_element':
    case 'not_multiple_of':
    case 'custom':
      return msg('value.wrongForm');
  }
}
