import { splitHeaderLine } from '../../shared/header-lines.ts';
import { UsageError } from './exit-status.ts';
import type { ValueParser } from './options.ts';

const MAX_SECONDS = 86_400;

export function text(given: string): string {
  if (given === '') throw new UsageError('The value is empty.');
  return given;
}

export function wholeNumber(min: number, max: number): ValueParser<number> {
  return (given) => {
    const value = /^\d+$/.test(given) ? Number(given) : NaN;
    if (value >= min && value <= max) return value;
    throw new UsageError(`"${given}" is not a whole number from ${min} to ${max}.`);
  };
}

/** Reads seconds, which may be fractional, and gives milliseconds. */
export function secondsAsMs(min: number): ValueParser<number> {
  return (given) => {
    const value = /^(\d+\.?\d*|\.\d+)$/.test(given) ? Number(given) : NaN;
    if (value >= min && value <= MAX_SECONDS) return Math.round(value * 1000);
    throw new UsageError(`"${given}" is not a number of seconds from ${min} to ${MAX_SECONDS}.`);
  };
}

export function oneOf<Choice extends string>(choices: readonly Choice[]): ValueParser<Choice> {
  const parse = (given: string): Choice => {
    const choice = choices.find((known) => known === given);
    if (choice !== undefined) return choice;
    throw new UsageError(`"${given}" is not one of ${choices.join(', ')}.`);
  };
  return Object.assign(parse, { choices });
}

/** The message leaves the text out, since a header often holds a secret. */
export function header(given: string): [string, string] {
  const [name = '', value = ''] = splitHeaderLine(given) ?? [];
  if (!/^:?[\w!#$%&'*+.^`|~-]+$/.test(name) || /[\0\r\n]/.test(given)) {
    throw new UsageError("Write a header on one line, as 'Name: value'.");
  }
  return [name, value];
}

export function taskIds(operands: string[]): number[] {
  if (operands.length === 0)
    throw new UsageError('Give the ID of a task. "sluice list" shows the IDs.');
  const ids = operands.map((given) => {
    if (/^[1-9]\d{0,14}$/.test(given)) return Number(given);
    throw new UsageError(`"${given}" is not the ID of a task. "sluice list" shows the IDs.`);
  });
  return [...new Set(ids)];
}
