import { CsvError, parse } from 'csv-parse/sync';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { isComment, trimmed } from '../link-text.ts';
import type { ListBuilder } from '../list-builder.ts';
import { forEachLine } from '../../../base/text/text-slices.ts';

const MAX_ROW_LENGTH = 64 << 10;

/** Undefined if the quotes do not pair up. */
function parseRow(row: string, delimiter: string, isStrict: boolean): string[] | undefined {
  try {
    return parse(row, { delimiter, trim: delimiter !== '\t', relax_quotes: !isStrict })[0];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

/** The text up to the first line end that is outside quotes. */
function rowAcrossLines(text: string, start: number): string | undefined {
  return /^(?:[^"\n]|"[^"]*")*(?=\n|$)/.exec(text.slice(start, start + MAX_ROW_LENGTH))?.[0];
}

/** Rows are parsed one by one, so that a stray quote costs its own row and not all that follow. */
export function forEachRow(
  text: string,
  delimiter: string,
  builder: ListBuilder,
  visit: (cells: string[], line: number) => Promise<void> | undefined,
): Promise<void> {
  let nextRowAt = 0;
  function cellsAt(line: string, start: number): string[] | undefined {
    if (!line.includes('"')) return line.split(delimiter);
    const plainlyQuoted = line.split(delimiter).map((cell) => /^"([^"]*)"$|^[^"]*$/.exec(cell));
    if (plainlyQuoted.every((cell) => cell !== null))
      return plainlyQuoted.map(([whole, inside]) => inside ?? whole);
    const inLine = parseRow(line, delimiter, false);
    const row = inLine ? undefined : rowAcrossLines(text, start);
    const across = row === undefined ? undefined : parseRow(row, delimiter, true);
    if (row && across) nextRowAt = start + row.length;
    return inLine ?? across;
  }

  return forEachLine(text, (line, number, start) => {
    if (start < nextRowAt || /^"?sep=."?$/i.test(line)) return undefined;
    // `#` may head a column of numbers, and `;` may follow an empty first cell.
    const first = trimmed(line.split(delimiter, 1)[0] ?? '');
    if (isComment(first) && (first !== '#' || first === trimmed(line))) return undefined;
    const cells = cellsAt(line, start)?.map(trimmed);
    if (cells) return cells.some(Boolean) ? visit(cells, number) : undefined;
    builder.reject(number, line, new SluiceError('invalid-input', msg('links.open-quote')));
    return undefined;
  });
}
