import type { KnownLink } from '../../../shared/api/links.ts';
import { inSlices } from '../concurrency/batches.ts';
import { withoutCredentials } from '../net/links.ts';
import type { Store } from '../store/store.ts';

/** Each source's newest row. One in the queue comes after one in the history, and so wins. */
const KNOWN_SOURCES = `
  SELECT * FROM (
    SELECT source, state, NULL AS taskId, NULL AS groupId, path, max(id) FROM history
    WHERE source IN (SELECT value FROM json_each(:sources)) AND +state = 'done' GROUP BY source
  ) UNION ALL SELECT * FROM (
    SELECT source, state, id AS taskId, groupId, path, max(id) FROM tasks
    WHERE source IN (SELECT value FROM json_each(:sources))
      AND +state NOT IN ('failed', 'cancelled') GROUP BY source
  )`;

type Row = Pick<KnownLink, 'state' | 'taskId' | 'path'> & {
  source: string;
  groupId: number | null;
};

export async function findKnownLinks(urls: string[], { sql, groups }: Store): Promise<KnownLink[]> {
  const resumable = new Set<number | null>(groups.resumable().map(({ id }) => id));
  const known: KnownLink[] = [];
  await inSlices(urls, (slice, offset) => {
    const sources = slice.map((url) => withoutCredentials(url.trim()));
    const rows = sql.all<Row>(KNOWN_SOURCES, { sources: JSON.stringify(sources) });
    const bySource = new Map(rows.map((row) => [row.source, row]));
    for (const [index, source] of sources.entries()) {
      const row = bySource.get(source);
      if (!row) continue;
      const { state, taskId, groupId, path } = row;
      const isResumable = state !== 'done' && resumable.has(groupId);
      known.push({ index: offset + index, state, taskId, path, isResumable });
    }
  });
  return known;
}
