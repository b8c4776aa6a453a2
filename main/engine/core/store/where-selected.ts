import type { Selection } from '../../../../shared/api/tasks.ts';

/** A `WHERE` clause and its parameters. */
export function whereSelected({ ids, groupId, states }: Selection): [string, unknown[]] {
  const conditions: string[] = [];
  const params: unknown[] = [];
  // The unary plus keeps SQLite on the index of the narrowest condition.
  const narrowed = (): string => (conditions.length > 0 ? '+' : '');
  if (ids) {
    conditions.push('id IN (SELECT value FROM json_each(?))');
    params.push(JSON.stringify(ids));
  }
  if (groupId !== undefined) {
    conditions.push(`${narrowed()}groupId = ?`);
    params.push(groupId);
  }
  if (states) {
    const distinct = [...new Set(states)];
    conditions.push(`${narrowed()}state IN (${distinct.map(() => '?').join()})`);
    params.push(...distinct);
  }
  return [conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : '', params];
}

/** A query for id, priority and position that SQLite can put in queue order from its indexes. */
export function placesOfSelected(selection: Selection): [string, unknown[]] {
  const select = 'SELECT id, priority, position FROM tasks';
  const states = [...new Set(selection.states)];
  if (!selection.ids && selection.groupId === undefined && states.length > 1) {
    // With `IN` it would sort them all; these it merges.
    return [states.map(() => `${select} WHERE state = ?`).join(' UNION ALL '), states];
  }
  const [where, params] = whereSelected(selection);
  return [`${select} ${where}`, params];
}
