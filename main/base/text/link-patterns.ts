import { PATTERN_PART } from '../../../shared/link-forms.ts';
import { MAX_PATTERN_LINKS, MAX_PATTERN_PARTS, limitExceeded } from './limits.ts';

const EVERY_PART = new RegExp(PATTERN_PART, 'gi');

interface Part {
  /** The text between the part before and this one. */
  before: string;
  count: number;
  valueAt(index: number): string;
}

export interface Pattern {
  count: number;
  /** The last part changes fastest. `values` has what each part stands for. */
  at(index: number): { link: string; values: string[] };
}

/** Null for what only looks like a range, such as the date in `report[2024-01].pdf`. */
function readPart(match: RegExpMatchArray, before: string): Part | null {
  const [, firstNumber, lastNumber, firstLetter = '', lastLetter = '', stride, choices] = match;
  if (choices !== undefined) {
    const values = choices.split(',');
    return { before, count: values.length, valueAt: (index) => values[index] ?? '' };
  }
  const step = Number(stride ?? 1);
  const [first, last] = firstNumber
    ? [Number(firstNumber), Number(lastNumber)]
    : [firstLetter.charCodeAt(0), lastLetter.charCodeAt(0)];
  if (last < first || (!firstNumber && last - first > 25)) return null;
  if (firstLetter < 'a' !== lastLetter < 'a') return null;
  const spell = (value: number): string =>
    firstNumber ? String(value).padStart(firstNumber.length, '0') : String.fromCharCode(value);
  const count = Math.floor((last - first) / step) + 1;
  return { before, count, valueAt: (index) => spell(first + index * step) };
}

/** Null for an ordinary link. It counts the links without making them. */
export function readPattern(text: string): Pattern | null {
  const parts: Part[] = [];
  const queryAt = text.includes('?') ? text.indexOf('?') : Infinity;
  let end = 0;
  for (const match of text.matchAll(EVERY_PART)) {
    // Braces in a query are far more often a server's own syntax.
    if (match[0].startsWith('{') && match.index > queryAt) continue;
    const part = readPart(match, text.slice(end, match.index));
    if (!part) continue;
    if (parts.push(part) > MAX_PATTERN_PARTS)
      throw limitExceeded('too-many.pattern-parts', MAX_PATTERN_PARTS);
    end = match.index + match[0].length;
  }
  if (parts.length === 0) return null;
  const count = parts.reduce((product, part) => product * part.count, 1);
  if (count > MAX_PATTERN_LINKS) throw limitExceeded('too-many.pattern-links', MAX_PATTERN_LINKS);
  return {
    count,
    at(index) {
      let linksPerValue = count;
      const values = parts.map((part) => {
        linksPerValue /= part.count;
        return part.valueAt(Math.floor(index / linksPerValue) % part.count);
      });
      const pieces = parts.map(({ before }, position) => before + (values[position] ?? ''));
      return { link: [...pieces, text.slice(end)].join(''), values };
    },
  };
}

/** Spells a link so that reading it again does not expand it. */
export function escapePatterns(link: string): string {
  return link.replace(EVERY_PART, (part) => part.replace(/[[\]{}]/g, encodeURIComponent));
}
