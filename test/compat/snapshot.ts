// Git keeps no times, modes or empty folders, and the database names absolute paths and inodes. So
// a user's state is committed as a list of files and an SQL dump, both with placeholders.
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import type { Installation } from './installation.ts';

interface SnapshotEntry {
  path: string;
  mode: string;
  mtimeMs: number;
  /** An entry with none of these three is a folder. */
  text?: string;
  brotli?: string;
  link?: string;
}

const DATABASE = 'data/sluice.db';
const MAX_TEXT_BYTES = 2000;

export function saveSnapshot(user: Installation, folder: string): void {
  const dump = dumpDatabase(user.path(DATABASE));
  const entries = (readdirSync(user.root, { recursive: true }) as string[])
    .filter((path) => !path.startsWith(DATABASE))
    .sort()
    .map((path) => describe(user, path));
  let sql = user.generalise(dump);
  for (const { path } of entries) {
    const { ctime, id } = identityOf(user.path(path));
    // Files share ctimes, so one is recognised by the inode that follows it.
    sql = sql
      .replace(new RegExp(`${ctime}(?=,("id":)?"${id}")`, 'g'), `{{ctime ${path}}}`)
      .replaceAll(`"${id}"`, `"{{id ${path}}}"`);
  }
  for (const [name, hash] of Object.entries(hashesOf(user))) {
    if (!sql.includes(hash)) throw new Error(`The database does not hold the ${name}.`);
    sql = sql.replaceAll(hash, `{{${name}}}`);
  }
  const lines = entries.map((entry) => JSON.stringify(entry));
  writeFileSync(join(folder, 'files.json'), `[\n${lines.join(',\n')}\n]\n`);
  writeFileSync(join(folder, 'database.sql'), sql);
}

/** The result is what an upgrade in place finds: the recorded inodes and ctimes are the real ones. */
export function restoreSnapshot(user: Installation, folder: string): void {
  const entries = JSON.parse(readFileSync(join(folder, 'files.json'), 'utf8')) as SnapshotEntry[];
  for (const { path, text, brotli, link } of entries) {
    const file = user.path(path);
    if (link) symlinkSync(link, file);
    else if (brotli) writeFileSync(file, brotliDecompressSync(Buffer.from(brotli, 'base64')));
    else if (text !== undefined) writeFileSync(file, user.localise(text));
    else mkdirSync(file);
  }
  for (const { path, mode, mtimeMs, link } of entries) {
    if (link) continue;
    chmodSync(user.path(path), mode);
    utimesSync(user.path(path), mtimeMs / 1000, mtimeMs / 1000);
  }
  let sql = user
    .localise(readFileSync(join(folder, 'database.sql'), 'utf8'))
    .replace(/{{(ctime|id) (.+?)}}/g, (_, field: 'ctime' | 'id', path: string) =>
      String(identityOf(user.path(path))[field]),
    );
  for (const [name, hash] of Object.entries(hashesOf(user)))
    sql = sql.replaceAll(`{{${name}}}`, hash);
  writeFileSync(user.path(DATABASE), '', { mode: 0o600 });
  const database = new Sqlite(user.path(DATABASE));
  database.pragma('journal_mode = WAL');
  database.exec(`BEGIN; ${sql} COMMIT;`).close();
}

/** As the released baseline spells them. */
function identityOf(path: string) {
  const { ctimeMs, ino, birthtimeMs } = lstatSync(path);
  return { ctime: ctimeMs, id: `${ino}:${Math.floor(birthtimeMs % 1e8)}` };
}

/** Stored hashes of texts that hold the port or the root, computed as the release does. */
function hashesOf(user: Installation): Record<string, string> {
  const link = user.url('large.bin');
  const fnv1a = Buffer.from(link).reduce(
    (hash, byte) => Math.imul(hash ^ byte, 0x01000193),
    0x811c9dc5,
  );
  const commandKey = (...fields: string[]) =>
    createHash('sha256')
      .update(`${fields.join('\0')}\0\n`)
      .digest('hex');
  return {
    'fingerprint of the link': (fnv1a >>> 0).toString(16),
    'key of the get command': commandKey('download', link, user.path('downloads'), 'large.bin'),
    'key of the copy command': commandKey(
      'copy',
      user.path('videos'),
      user.path('stick'),
      'videos',
    ),
  };
}

function describe(user: Installation, path: string): SnapshotEntry {
  const stats = lstatSync(user.path(path));
  const entry = { path, mode: (stats.mode & 0o7777).toString(8), mtimeMs: stats.mtimeMs };
  if (stats.isDirectory()) return entry;
  if (stats.isSymbolicLink()) return { ...entry, link: readlinkSync(user.path(path)) };
  const content = readFileSync(user.path(path));
  return content.length <= MAX_TEXT_BYTES && isUtf8(content)
    ? { ...entry, text: user.generalise(content.toString()) }
    : { ...entry, brotli: brotliCompressSync(content).toString('base64') };
}

function dumpDatabase(path: string): string {
  const database = new Sqlite(path);
  const column = (query: string) => database.prepare(query).pluck().all() as string[];
  const rowsOf = (table: string) => {
    // Generated columns are not in this list.
    const names = column(`SELECT '"' || name || '"' FROM pragma_table_info('${table}')`);
    const values = names.map((name) => `quote(${name})`).join(` || ', ' || `);
    return column(`SELECT 'INSERT INTO ${table} VALUES (' || ${values} || ')' FROM ${table}`);
  };
  const ownTables = `FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%'`;
  const statements = [
    `PRAGMA user_version = ${column('PRAGMA user_version')[0]}`,
    ...column(`SELECT sql ${ownTables}`),
    ...column(`SELECT name ${ownTables}`).flatMap(rowsOf),
    'DELETE FROM sqlite_sequence',
    ...rowsOf('sqlite_sequence'),
    // Triggers come last, or they would count the rows above a second time.
    ...column(`SELECT sql FROM sqlite_schema WHERE type != 'table' AND sql IS NOT NULL`),
  ];
  database.close();
  return statements.map((statement) => `${statement};\n`).join('');
}
