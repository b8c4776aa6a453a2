import { join } from 'node:path';
import { messageOf, SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import { openSqlite, sqliteCode, type Database } from '../base/fs/sqlite.ts';

export interface OwnerLock {
  release(): void;
}

/**
 * Null while another process holds the data folder. Node has no file locks, but SQLite has them
 * on every platform, and the system frees them however the process ends.
 */
export function tryOwnerLock(home: string, sqliteBinding?: string): OwnerLock | null {
  const path = join(home, 'owner.lock');
  let database: Database | undefined;
  try {
    const held = (database = openSqlite(path, sqliteBinding));
    held.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return { release: () => void held.close() };
  } catch (cause) {
    database?.close();
    if (sqliteCode(cause)?.startsWith('SQLITE_BUSY')) return null;
    throw new SluiceError('io', msg('engine.noLock', { path, detail: messageOf(cause) }), {
      cause,
    });
  }
}
