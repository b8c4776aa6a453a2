import { both, SIDES, type Both } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { joinLines, linesOf, nameOfLine, packEntry } from '../scan/packed-entries.ts';
import type { KeyOf } from '../plan/names.ts';
import type { Baseline } from '../plan/steps.ts';
import type { FolderPair } from './folder-pairs.ts';

export const EMPTY_BASELINE: Baseline = { keys: new Set(), get: () => undefined };

/** Reads a folder's row when it is asked for, so that the whole state is never in memory. */
export function readBaseline(sql: Connection, pair: FolderPair): Baseline {
  const stored = sql.get<{ keys: string }>(
    `SELECT '[' || coalesce(group_concat(key), '') || ']' AS keys FROM syncFolders WHERE bondId = ?`,
    pair.id,
  );
  const keys = new Set(JSON.parse(stored?.keys ?? '[]') as string[]);
  return { keys, get: (key) => (keys.has(key) ? readFolder(sql, pair, key) : undefined) };
}

export function countFiles(sql: Connection, pair: FolderPair): number {
  const query = `SELECT total(length(first) - length(replace(first, char(10), '')) + 1)
    FROM syncFolders WHERE bondId = ? AND first != ''`;
  return sql.column<number>(query, pair.id)[0] ?? 0;
}

export function forgetAll(sql: Connection, pair: FolderPair): void {
  sql.write('DELETE FROM syncFolders WHERE bondId = ?', pair.id);
}

function readFolder(
  sql: Connection,
  { id, columns }: FolderPair,
  key: string,
): Both<string> | undefined {
  return sql.get(
    `SELECT ${columns.left} AS "left", ${columns.right} AS "right" FROM syncFolders
     WHERE bondId = ? AND key = ?`,
    id,
    JSON.stringify(key),
  );
}

/** By the key of a name: its new lines, or null to drop its record. */
type FolderEdits = Map<string, Both<string> | null>;

/** Gathers changes to the baseline, so that each folder's row is rewritten once. */
export class BaselineEdits {
  readonly #sql: Connection;
  readonly #pair: FolderPair;
  readonly #keyOf: KeyOf;
  /** Null drops the folder. */
  readonly #folders = new Map<string, FolderEdits | null>();
  readonly #onBothSides = new Set<string>();

  constructor(sql: Connection, pair: FolderPair, keyOf: KeyOf) {
    this.#sql = sql;
    this.#pair = pair;
    this.#keyOf = keyOf;
  }

  record(folder: string, key: string, { left, right }: Both<Entry>): void {
    this.recordFolder(folder).set(key, { left: packEntry(left), right: packEntry(right) });
  }

  forget(folder: string, key: string): void {
    if (this.#folders.get(folder) !== null) this.#editsOf(folder).set(key, null);
  }

  recordFolder(folder: string): FolderEdits {
    this.#onBothSides.add(folder);
    return this.#editsOf(folder);
  }

  forgetFolder(folder: string): void {
    this.#folders.set(folder, null);
  }

  /** Keeps only the edits that forget something. */
  dropNewRecords(): void {
    this.#onBothSides.clear();
    for (const edits of this.#folders.values())
      for (const [key, record] of edits ?? []) if (record) edits?.delete(key);
  }

  /** Stores the edits of all folders but the one named. What they describe must be on disk. */
  *store(except?: string): Steps {
    const { id, columns } = this.#pair;
    for (const [folder, edits] of this.#folders) {
      if (folder === except) continue;
      const key = JSON.stringify(folder);
      const was = edits ? readFolder(this.#sql, this.#pair, folder) : undefined;
      if (!edits) this.#sql.write('DELETE FROM syncFolders WHERE bondId = ? AND key = ?', id, key);
      else if (was ?? this.#onBothSides.has(folder)) {
        const { left, right } = yield* this.#edited(was, edits);
        this.#sql.write(
          `REPLACE INTO syncFolders (bondId, key, ${columns.left}, ${columns.right})
           VALUES (?, ?, ?, ?)`,
          ...[id, key, left, right],
        );
      }
      this.#folders.delete(folder);
      this.#onBothSides.delete(folder);
      yield;
    }
  }

  #editsOf(folder: string): FolderEdits {
    let edits = this.#folders.get(folder);
    if (!edits) this.#folders.set(folder, (edits = new Map() as FolderEdits));
    return edits;
  }

  *#edited(was: Both<string> | undefined, edits: FolderEdits): Steps<Both<string>> {
    const packed = both(() => '');
    for (const side of SIDES) {
      const lines: string[] = [];
      yield* eachInSteps(linesOf(was?.[side] ?? ''), (line) => {
        if (!edits.has(this.#keyOf(nameOfLine(line)))) lines.push(line);
      });
      yield* eachInSteps(edits.values(), (record) => record && lines.push(record[side]));
      packed[side] = joinLines(lines);
    }
    return packed;
  }
}
