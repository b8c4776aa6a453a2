import type { Connection } from './connection.ts';

export type IdRange = [first: number, last: number];

/**
 * Cuts a table into ranges of at most `size` rows, newest first, so that no query reads it whole.
 * Each starts at a multiple of `size` and ends at an id that exists.
 */
export function* idRanges(
  sql: Connection,
  table: 'tasks' | 'history',
  size: number,
): Generator<IdRange, undefined> {
  const newestBelow = (id: number): number | undefined =>
    sql.column<number>(`SELECT id FROM ${table} WHERE id < ? ORDER BY id DESC LIMIT 1`, id)[0];
  for (let last = newestBelow(Infinity); last !== undefined;) {
    const first = last - (last % size);
    yield [first, last];
    last = newestBelow(first);
  }
}
