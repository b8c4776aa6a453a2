import type { KnownLink } from '../../../shared/api/links.ts';
import { inSlices } from '../concurrency/batches.ts';
import { withoutCredentials } from '../net/links.ts';
import type { Store } from '../store/store.ts';

/** Each source's newest row. One in the queue comes after one in the history, and so wins. */
const KNOWN_SOURCES = `
  SELECT * FROM (
    SELECT source, state, NULL AS taskId, path, max(id) FROM history
    WHERE source IN (SELECT value FROM json_each(:sources)) AND +state = 'done' GROUP BY source
  ) UNION ALL SELECT * FROM (
    SELECT source, state, id AS taskId, path, max(id) FROM tasks
    WHERE source IN (SELECT value FROM json_each(:sources))
      AND +state NOT IN ('failed', 'cancelled') GROUP BY source
  )`;

type Row = Omit<KnownLink, 'index'> & { source: string };

export async function findKnownLinks(urls: string[], { sql }: Store): Promise<KnownLink[]> {
  const known: KnownLink[] = [];
  await inSlices(urls, (slice, offset) => {
    const sources = slice.map((url) => withoutCredentials(url.trim()));
    const rows = sql.all<Row>(KNOWN_SOURCES, { sources: JSON.stringify(sources) });
    const bySource = new Map(rows.map((row) => [row.source, row]));
    for (const [index, source] of sources.entries()) {
      const row = bySource.get(source);
      if (row)
        known.push({ index: offset + index, state: row.state, taskId: row.taskId, path: row.path });
    }
  });
  return known;
}
