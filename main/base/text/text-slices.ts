import { TimeSlice } from '../async/time-slice.ts';
import { MAX_LINE_LENGTH } from './limits.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

/** A few milliseconds of parsing. */
const SLICE_LENGTH = 64 << 10;

/** Hands a long text to a streaming parser in pieces, so the event loop turns between them. */
export async function* slicesOf(text: string): AsyncGenerator<string> {
  const slice = new TimeSlice();
  for (let start = 0; start < text.length;) {
    if (slice.isOver) await slice.next();
    let end = start + SLICE_LENGTH;
    if (/[\ud800-\udbff]/.test(text.charAt(end - 1))) end++;
    yield text.slice(start, end);
    start = end;
  }
}

/** Visits the lines that are not empty, numbered from 1. A promise holds back the next line. */
export async function forEachLine(
  text: string,
  visit: (line: string, number: number, start: number) => Promise<void> | undefined,
): Promise<void> {
  const slice = new TimeSlice();
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > MAX_LINE_LENGTH)
      throw new SluiceError(
        'limit-exceeded',
        msg('links.line-too-long', { line: number, max: MAX_LINE_LENGTH }),
      );
    const visiting = end > start && visit(text.slice(start, end), number, start);
    if (visiting) await visiting;
    start = end + 1;
    if (slice.isOver) await slice.next();
  }
}

/** Gives the line of each position in a text. Positions must be asked for in order. */
export function lineCounter(text: string): (position: number) => number {
  let line = 1;
  let nextEnd = text.indexOf('\n');
  return (position) => {
    for (; nextEnd >= 0 && nextEnd < position; line++) nextEnd = text.indexOf('\n', nextEnd + 1);
    return line;
  };
}
