import { both, type Both, type FileFacts, type SyncConflict } from '../../../../../shared/sync.ts';
import type { Connection } from '../../../core/store/connection.ts';
import type { FolderPair } from './folder-pairs.ts';

export interface ConflictRecord extends Omit<SyncConflict, 'id' | 'path' | 'copyPath'> {
  /** As each side spells them. */
  paths: Both<string>;
  copyPaths: Both<string>;
}

/** Sides are stored by column, since the next caller may name the folders the other way round. */
interface Stored {
  foundAt: number;
  holder: 'first' | 'second';
  sides: Record<string, { path: string; copyPath: string; edit: FileFacts }>;
}

export function addConflict(
  sql: Connection,
  { id, columns }: FolderPair,
  record: ConflictRecord,
): void {
  const { left, right } = both((side) => ({
    path: record.paths[side],
    copyPath: record.copyPaths[side],
    edit: record.edits[side],
  }));
  const stored: Stored = {
    foundAt: record.foundAt,
    holder: columns[record.holder],
    sides: { [columns.left]: left, [columns.right]: right },
  };
  sql.write(
    'INSERT INTO syncConflicts (bondId, conflict) VALUES (?, ?)',
    id,
    JSON.stringify(stored),
  );
}

export function conflictsOf(
  sql: Connection,
  { id, columns }: FolderPair,
): (ConflictRecord & { id: number })[] {
  const rows = sql.all<{ id: number; conflict: string }>(
    'SELECT id, conflict FROM syncConflicts WHERE bondId = ? ORDER BY id',
    id,
  );
  return rows.map((row) => {
    const { foundAt, holder, sides } = JSON.parse(row.conflict) as Stored;
    const stored = both((side) => sides[columns[side]] as Stored['sides'][string]);
    return {
      id: row.id,
      foundAt,
      holder: holder === columns.left ? 'left' : 'right',
      paths: both((side) => stored[side].path),
      copyPaths: both((side) => stored[side].copyPath),
      edits: both((side) => stored[side].edit),
    };
  });
}

export function countConflicts(sql: Connection, { id }: FolderPair): number {
  return sql.column<number>('SELECT count(*) FROM syncConflicts WHERE bondId = ?', id)[0] ?? 0;
}

export function dropConflict(sql: Connection, id: number): void {
  sql.write('DELETE FROM syncConflicts WHERE id = ?', id);
}
