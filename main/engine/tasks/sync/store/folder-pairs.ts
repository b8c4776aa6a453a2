import { both, type Both, type Side, type SyncOutcome } from '../../../../../shared/sync.ts';
import type { Connection } from '../../../core/store/connection.ts';

// These are stored as JSON: add fields, but never change what one means.

export interface KnownMount {
  path: string;
  id: string | null;
}

/** What the runs of a watch have deleted on one side, without a long break in between. */
export interface RecentDeletions {
  /** The most files that the side has had meanwhile. */
  peak: number;
  deleted: number;
  /** Null while the guard waits for a confirmation. */
  expiresAt: number | null;
}

/** What is remembered of a root. */
export interface RootFacts {
  /** The content of its `.sluice/id`. A side that is only read has none. */
  marker: string | null;
  id: string | null;
  idPrefix?: string | undefined;
  /** The run counter that it had when the baseline was last saved. */
  counter?: number | undefined;
  /** The disks that are mounted inside it. */
  mounts?: KnownMount[] | undefined;
  deletions?: RecentDeletions | undefined;
  /** The baseline and the history have followed the disk to another mount point. */
  moved?: boolean | undefined;
}

export interface Retention {
  /** Null is for ever. */
  days: number | null;
  maxBytes: number | null;
  setAt: number;
}

/** Two folders that have been synced, seen in the order in which the caller named them. */
export interface FolderPair {
  id: number;
  /** Marks this pair's files in `.sluice/`, which other pairs may share. */
  tag: string;
  addresses: Both<string>;
  /** Which column holds each side. */
  columns: Both<'first' | 'second'>;
  roots: Both<RootFacts | null>;
  /** The signature of the filter that the baseline was last checked against. */
  filter: string | null;
  retention: Retention | null;
  last: SyncOutcome | null;
}

interface Row extends Pick<FolderPair, 'id' | 'tag' | 'filter'> {
  first: string;
  second: string;
  firstRoot: string | null;
  secondRoot: string | null;
  retention: string | null;
  lastOutcome: string | null;
}

/** The same for two folders in either order. */
export function folderPairKey({ left, right }: Both<string>): string {
  return JSON.stringify([left, right].sort());
}

function pairOf(row: Row, leftIsFirst: boolean): FolderPair {
  const columns = both((side) => ((side === 'left') === leftIsFirst ? 'first' : 'second'));
  return {
    id: row.id,
    tag: row.tag,
    addresses: both((side) => row[columns[side]]),
    columns,
    roots: both((side) => JSON.parse(row[`${columns[side]}Root`] ?? 'null') as RootFacts | null),
    filter: row.filter,
    retention: JSON.parse(row.retention ?? 'null') as Retention | null,
    last: JSON.parse(row.lastOutcome ?? 'null') as SyncOutcome | null,
  };
}

export function findFolderPair(
  sql: Connection,
  { left, right }: Both<string>,
): FolderPair | undefined {
  const row = sql.get<Row>(
    'SELECT * FROM syncBonds WHERE (first = ? AND second = ?) OR (first = ? AND second = ?)',
    ...[left, right, right, left],
  );
  return row && pairOf(row, row.first === left);
}

/** Every pair that has been synced, once in each order. */
export function allFolderPairs(sql: Connection): FolderPair[] {
  return sql
    .all<Row>('SELECT * FROM syncBonds WHERE firstRoot IS NOT NULL ORDER BY id DESC')
    .flatMap((row) => [pairOf(row, true), pairOf(row, false)]);
}

export function ensureFolderPair(sql: Connection, folders: Both<string>): FolderPair {
  const found = findFolderPair(sql, folders);
  if (found) return found;
  sql.write(
    'INSERT INTO syncBonds (first, second, tag) VALUES (?, ?, lower(hex(randomblob(4))))',
    ...[folders.left, folders.right].sort(),
  );
  return findFolderPair(sql, folders) as FolderPair;
}

export function saveAddresses(sql: Connection, pair: FolderPair, addresses: Both<string>): void {
  const { left, right } = pair.columns;
  const query = `UPDATE syncBonds SET ${left} = ?, ${right} = ? WHERE id = ?`;
  sql.write(query, addresses.left, addresses.right, pair.id);
  pair.addresses = both((side) => addresses[side]);
}

/** Keeps the facts that `changes` does not name. */
export function saveRoot(
  sql: Connection,
  pair: FolderPair,
  side: Side,
  changes: Partial<RootFacts>,
): void {
  const facts = { marker: null, id: null, ...pair.roots[side], ...changes };
  const text = JSON.stringify(facts);
  if (text === JSON.stringify(pair.roots[side])) return;
  sql.write(`UPDATE syncBonds SET ${pair.columns[side]}Root = ? WHERE id = ?`, text, pair.id);
  pair.roots[side] = facts;
}

export function saveFilter(sql: Connection, pair: FolderPair, signature: string | null): void {
  if (signature === pair.filter) return;
  sql.write('UPDATE syncBonds SET filter = ? WHERE id = ?', (pair.filter = signature), pair.id);
}

export function saveRetention(sql: Connection, pair: FolderPair, retention: Retention): void {
  const text = JSON.stringify(retention);
  if (text === JSON.stringify(pair.retention)) return;
  sql.write('UPDATE syncBonds SET retention = ? WHERE id = ?', text, pair.id);
  pair.retention = retention;
}

export function saveOutcome(sql: Connection, pair: FolderPair, last: SyncOutcome | null): void {
  sql.write('UPDATE syncBonds SET lastOutcome = ? WHERE id = ?', JSON.stringify(last), pair.id);
}
