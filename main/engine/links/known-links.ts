import type { KnownLink } from '../../../shared/api/links.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { eachInSteps, runSteps, type Steps } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';

const RANGE_SIZE = 2000;
/** Up to this many, SQLite compares the links itself. */
const FEW_LINKS = 200;

type Finding = Omit<KnownLink, 'index'>;
type Row = [
  source: string,
  state: KnownLink['state'],
  id: number | null,
  groupId: number | null,
  path: string | null,
];

/** One pass over the queue and the history. An index on their links would slow every add. */
function* findInSteps(urls: string[], { sql, tasks, history, groups }: Store): Steps<KnownLink[]> {
  const tables = [
    {
      ranges: [...tasks.idRanges(RANGE_SIZE)],
      columns: 'id, groupId',
      rows: `tasks WHERE +state NOT IN ('failed', 'cancelled')`,
    },
    { ranges: [...history.ranges()], columns: 'NULL, NULL', rows: `history WHERE state = 'done'` },
  ];
  if (tables.every(({ ranges }) => ranges.length === 0)) return [];
  const sourceOf = (url: string): string => withoutCredentials(url.trim());
  const findings = new Map<string, Finding | null>();
  yield* eachInSteps(urls, (url) => findings.set(sourceOf(url), null));
  const few = findings.size <= FEW_LINKS ? [JSON.stringify([...findings.keys()])] : [];
  const resumable = new Set<number | null>(groups.resumable().map(({ id }) => id));
  for (const { ranges, columns, rows } of tables) {
    const query = `SELECT json_group_array(json_array(source, state, ${columns}, path))
      FROM ${rows} AND id BETWEEN ? AND ?
      ${few.length > 0 ? 'AND source IN (SELECT value FROM json_each(?))' : ''}`;
    for (const range of ranges) {
      const found = JSON.parse(sql.column<string>(query, range, few)[0] ?? '[]') as Row[];
      // The newest task wins, and the history counts only where there is none.
      for (const [source, state, taskId, groupId, path] of found.reverse()) {
        if (findings.get(source) !== null) continue;
        const isResumable = state !== 'done' && resumable.has(groupId);
        findings.set(source, { state, taskId, path, isResumable });
      }
      yield;
    }
  }
  const known: KnownLink[] = [];
  let index = 0;
  yield* eachInSteps(urls, (url) => {
    const finding = findings.get(sourceOf(url));
    if (finding) known.push({ index, ...finding });
    index++;
  });
  return known;
}

export async function findKnownLinks(urls: string[], store: Store): Promise<KnownLink[]> {
  return urls.length === 0 ? [] : runSteps(findInSteps(urls, store));
}
