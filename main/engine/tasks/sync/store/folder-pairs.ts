import { both, type Both, type PairStatus, type Side } from '../../../../../shared/sync.ts';
import type { Connection } from '../../../core/store/connection.ts';

/** How a root is recognised. */
export interface RootFacts {
  /** The content of its `.sluice/id`. A side that is only read has none. */
  marker: string | null;
  id: string | null;
}

/** Two folders that have been synced, seen in the order in which the caller named them. */
export interface FolderPair {
  id: number;
  tag: string;
  /** Which column holds each side. */
  columns: Both<'first' | 'second'>;
  roots: Both<RootFacts | null>;
  /** The signature of the filter that the agreed state was last checked against. */
  filter: string | null;
  last: PairStatus['last'];
}

interface Row extends Pick<FolderPair, 'id' | 'tag' | 'filter'> {
  firstRoot: string | null;
  secondRoot: string | null;
  lastOutcome: string | null;
}

function inOrder({ left, right }: Both<string>): string[] {
  return [left, right].sort();
}

/** The same for two folders in either order. */
export function folderPairKey(folders: Both<string>): string {
  return JSON.stringify(inOrder(folders));
}

export function findFolderPair(sql: Connection, folders: Both<string>): FolderPair | undefined {
  const order = inOrder(folders);
  const row = sql.get<Row>('SELECT * FROM syncBonds WHERE first = ? AND second = ?', ...order);
  if (!row) return undefined;
  const columns = both((side) => (folders[side] === order[0] ? 'first' : 'second'));
  return {
    id: row.id,
    tag: row.tag,
    columns,
    roots: both((side) => JSON.parse(row[`${columns[side]}Root`] ?? 'null') as RootFacts | null),
    filter: row.filter,
    last: JSON.parse(row.lastOutcome ?? 'null') as FolderPair['last'],
  };
}

export function ensureFolderPair(sql: Connection, folders: Both<string>): FolderPair {
  const found = findFolderPair(sql, folders);
  if (found) return found;
  sql.write(
    'INSERT INTO syncBonds (first, second, tag) VALUES (?, ?, lower(hex(randomblob(4))))',
    ...inOrder(folders),
  );
  return findFolderPair(sql, folders) as FolderPair;
}

export function saveRoot(sql: Connection, bond: FolderPair, side: Side, facts: RootFacts): void {
  const text = JSON.stringify(facts);
  if (text === JSON.stringify(bond.roots[side])) return;
  sql.write(`UPDATE syncBonds SET ${bond.columns[side]}Root = ? WHERE id = ?`, text, bond.id);
  bond.roots[side] = facts;
}

export function saveFilter(sql: Connection, bond: FolderPair, signature: string | null): void {
  if (signature === bond.filter) return;
  sql.write('UPDATE syncBonds SET filter = ? WHERE id = ?', (bond.filter = signature), bond.id);
}

export function saveOutcome(sql: Connection, bond: FolderPair, last: FolderPair['last']): void {
  sql.write('UPDATE syncBonds SET lastOutcome = ? WHERE id = ?', JSON.stringify(last), bond.id);
}
