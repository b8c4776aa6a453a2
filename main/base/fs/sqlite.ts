import Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;

/** `sqliteBinding` is the path of another build of the native module, for runtimes that need one. */
export function openSqlite(path: string, sqliteBinding?: string): Database {
  return new Sqlite(path, sqliteBinding ? { nativeBinding: sqliteBinding } : {});
}

export function sqliteCode(error: unknown): string | undefined {
  return error instanceof Sqlite.SqliteError ? error.code : undefined;
}
