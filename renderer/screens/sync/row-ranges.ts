/** Selected rows by index, ends included. The window holds only the rows on screen. */
export type Ranges = [first: number, last: number][];

export function includesRow(ranges: Ranges, index: number): boolean {
  return ranges.some(([first, last]) => index >= first && index <= last);
}

export function countRows(ranges: Ranges): number {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

export function rowsBetween(a: number, b: number): Ranges {
  return [[Math.min(a, b), Math.max(a, b)]];
}

export function withRowToggled(ranges: Ranges, index: number): Ranges {
  if (!includesRow(ranges, index)) return [...ranges, [index, index]];
  return ranges
    .flatMap(([first, last]): Ranges => [
      [first, Math.min(last, index - 1)],
      [Math.max(first, index + 1), last],
    ])
    .filter(([first, last]) => first <= last);
}
