import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  renameSync,
  statfsSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import { MIGRATIONS } from './migrations/index.ts';
import { openSqlite, sqliteCode, type Database } from '../../../base/fs/sqlite.ts';

const CHECKPOINT_PAGES = 500;
const LOG_RESERVE_BYTES = 3 << 20;
/** For the other small files of the data folder. */
const KEPT_FREE_BYTES = 256 << 10;
/** A check reads the whole file. Larger ones are checked only after an unclean end. */
const ALWAYS_CHECK_BELOW_BYTES = 8 << 20;

class DamagedDatabase extends Error {}

export interface OpenedDatabase {
  database: Database;
  notices: Message[];
}

/** Opens and migrates the database. A damaged one is set aside and a new one made. */
export function openDatabase(home: string, sqliteBinding?: string): OpenedDatabase {
  const path = join(home, 'sluice.db');
  try {
    return { database: openChecked(path, sqliteBinding), notices: [] };
  } catch (error) {
    if (!(error instanceof DamagedDatabase || isDamage(error))) throw toStoreError(error, path);
    const keptAt = setAside(path);
    const notice = msg('database.damaged', { detail: messageOf(error), path: keptAt });
    return { database: openChecked(path, sqliteBinding), notices: [notice] };
  }
}

function openChecked(path: string, sqliteBinding?: string): Database {
  // Links and headers are private, and SQLite gives its side files the mode of this one.
  closeSync(openSync(path, 'a', 0o600));
  const needsCheck = existsSync(`${path}-wal`) || statSync(path).size < ALWAYS_CHECK_BELOW_BYTES;
  const database = openSqlite(path, sqliteBinding);
  try {
    const version = database.pragma('user_version', { simple: true }) as number;
    if (version > MIGRATIONS.length) {
      throw new SluiceError(
        'database-newer',
        msg('database.newer', { path, version, known: MIGRATIONS.length }),
      );
    }
    if (needsCheck) check(database);
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = NORMAL');
    database.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
    database.pragma('cache_size = -8000');
    migrate(database, version);
    // Each write that fires a trigger has a statement journal, which would otherwise be a file.
    database.pragma('temp_store = MEMORY');
    // The first read in WAL mode makes the log file.
    database.pragma('user_version');
    reserveLogSpace(`${path}-wal`);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function check(database: Database): void {
  const verdict = database.pragma('quick_check(1)', { simple: true }) as string;
  if (verdict !== 'ok') throw new DamagedDatabase(verdict.replace(/\s+/g, ' '));
}

function migrate(database: Database, fromVersion: number): void {
  if (fromVersion === MIGRATIONS.length) return;
  database.transaction(() => {
    for (const sql of MIGRATIONS.slice(fromVersion)) database.exec(sql);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  })();
}

/**
 * Downloads often fill the disk that the database is on. With its log's space taken in advance,
 * it can still record how far they got and why they stopped. SQLite ignores the zeros.
 */
function reserveLogSpace(logPath: string): void {
  const { size } = statSync(logPath);
  const { bavail, bsize, blocks } = statfsSync(logPath);
  const spare = blocks === 0 ? Infinity : bavail * bsize - KEPT_FREE_BYTES;
  const missing = Math.min(LOG_RESERVE_BYTES - size, spare);
  try {
    if (missing > 0) appendFileSync(logPath, Buffer.alloc(missing));
  } catch {
    // Already full: go on with the space that there is.
  }
}

function setAside(path: string): string {
  const keptAt = `${path}.damaged-${new Date().toISOString().replace(/[:.]/g, '-')}`;
  for (const suffix of ['-wal', '-shm', '']) {
    if (existsSync(path + suffix)) renameSync(path + suffix, keptAt + suffix);
  }
  return keptAt;
}

function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(sqliteCode(error) ?? '');
}

export function toStoreError(error: unknown, path: string): SluiceError {
  if (error instanceof SluiceError) return error;
  const full =
    /^SQLITE_(FULL|IOERR_SHMSIZE)/.test(sqliteCode(error) ?? '') ||
    (error as NodeJS.ErrnoException).code === 'ENOSPC';
  return full
    ? new SluiceError('disk-full', msg('database.diskFull', { path }))
    : new SluiceError('io', msg('database.unusable', { path, detail: messageOf(error) }), {
        cause: error,
      });
}
