import { diffArrays, type ArrayChange } from 'diff';
import { COMPARE_LIMITS, type DiffLine, type TextDiff } from '../../../../../shared/sync-views.ts';
import { eachInSteps, runSteps, type Steps } from '../../../../base/async/time-slice.ts';

const CONTEXT_LINES = 3;
/** Aligning takes time in proportion to the square of this. */
const MAX_EDITS = 2000;

/** The indexes of a line that both texts have. */
type Match = [first: number, second: number];

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

/** Compares by line, for showing side by side. Lines must end with `\n`. */
export async function diffTexts(a: string, b: string, signal: AbortSignal): Promise<TextDiff> {
  const [first, second] = [linesOf(a), linesOf(b)];
  // A line that only one text has cannot match. Without those, even a rewrite aligns quickly.
  const inFirst = await runSteps(sharedLines(first, second), signal);
  const inSecond = await runSteps(sharedLines(second, first), signal);
  // With a callback, the library yields to the event loop as it goes.
  const changes = await new Promise<ArrayChange<number>[] | undefined>((callback) =>
    diffArrays(inFirst, inSecond, {
      comparator: (x, y) => first[x] === second[y],
      maxEditLength: MAX_EDITS,
      callback,
    }),
  );
  const matches = changes ? matchesOf(changes, inFirst, inSecond) : matchEnds(first, second);
  return { ...(await runSteps(rowsOf(first, second, matches), signal)), isApproximate: !changes };
}

function* sharedLines(lines: string[], others: string[]): Steps<number[]> {
  const known = new Set<string | undefined>();
  const indexes: number[] = [];
  yield* eachInSteps(others, (line) => known.add(line));
  yield* eachInSteps(lines.keys(), (index) => known.has(lines[index]) && indexes.push(index));
  return indexes;
}

function* matchesOf(changes: ArrayChange<number>[], first: number[], second: number[]) {
  let [x, y] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (added) y += count;
    else if (removed) x += count;
    else for (let left = count; left > 0; left--) yield [first[x++], second[y++]] as Match;
  }
}

/** Only the lines with which both texts start and end. */
function* matchEnds(first: string[], second: string[]): Generator<Match> {
  const shortest = Math.min(first.length, second.length);
  let [start, end] = [0, 0];
  for (; start < shortest && first[start] === second[start]; start++) yield [start, start];
  while (start + end < shortest && first.at(-1 - end) === second.at(-1 - end)) end++;
  for (; end > 0; end--) yield [first.length - end, second.length - end];
}

function lineAt(lines: string[], index: number, end = lines.length): DiffLine | null {
  if (index >= end) return null;
  const text = lines[index] ?? '';
  const { lineLength } = COMPARE_LIMITS;
  return {
    number: index + 1,
    text: text.length > lineLength ? `${text.slice(0, lineLength)}…` : text,
  };
}

function* rowsOf(first: string[], second: string[], matches: Iterable<Match>) {
  const diff: Omit<TextDiff, 'isApproximate'> = {
    rows: [],
    removed: 0,
    added: 0,
    isTruncated: false,
  };
  const hasRoom = (): boolean => !(diff.isTruncated ||= diff.rows.length >= COMPARE_LIMITS.rows);
  /** The next line of each text, and how many equal lines before those have no row yet. */
  let [x, y, equal] = [0, 0, 0];

  function addEqual(head: number, tail: number): void {
    const hidden = equal - head - tail;
    for (let index = 0; index < equal && hasRoom(); index++) {
      if (index === head && hidden > 1) {
        diff.rows.push({ type: 'gap', count: hidden });
        index += hidden - 1;
      } else {
        const back = equal - index;
        diff.rows.push({
          type: 'same',
          lines: [lineAt(first, x - back), lineAt(second, y - back)],
        });
      }
    }
    equal = 0;
  }
  function addChanged(endX: number, endY: number): void {
    if (x === endX && y === endY) return;
    addEqual(diff.rows.length === 0 ? 0 : CONTEXT_LINES, CONTEXT_LINES);
    diff.removed += endX - x;
    diff.added += endY - y;
    for (; (x < endX || y < endY) && hasRoom(); x++, y++)
      diff.rows.push({ type: 'changed', lines: [lineAt(first, x, endX), lineAt(second, y, endY)] });
    [x, y] = [endX, endY];
  }

  yield* eachInSteps(matches, (match) => {
    addChanged(...match);
    [x, y, equal] = [x + 1, y + 1, equal + 1];
  });
  addChanged(first.length, second.length);
  // Equal texts are shown whole.
  addEqual(diff.rows.length === 0 ? equal : CONTEXT_LINES, 0);
  return diff;
}
