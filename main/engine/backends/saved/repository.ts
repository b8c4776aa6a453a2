import type { Login } from '../../../../shared/api/locations.ts';
import type { Connection } from '../../core/store/connection.ts';

export interface LocationRow {
  id: number;
  name: string;
  address: string;
  login: Login;
}

type StoredRow = Omit<LocationRow, 'login'> & { login: string };

const decode = (row: StoredRow): LocationRow => ({ ...row, login: JSON.parse(row.login) as Login });

export function findLocation(sql: Connection, name: string): LocationRow | undefined {
  const row = sql.get<StoredRow>('SELECT * FROM locations WHERE name = ?', name);
  return row && decode(row);
}

export function allLocations(sql: Connection): LocationRow[] {
  return sql.all<StoredRow>('SELECT * FROM locations ORDER BY name').map(decode);
}

/** Without an id it adds a row. Returns the id. */
export function writeLocation(
  sql: Connection,
  { id, name, address, login }: Omit<LocationRow, 'id'> & { id: number | null },
): number {
  return sql.write(
    'REPLACE INTO locations VALUES (?, ?, ?, ?)',
    id,
    name,
    address,
    JSON.stringify(login),
  );
}

export function deleteLocation(sql: Connection, id: number): void {
  sql.write('DELETE FROM locations WHERE id = ?', id);
}

/** Names in the secret store. */
export const secretNameOf = (id: number): string => `location/${id}`;
export const tokensNameOf = (id: number): string => `location/${id}/tokens`;

/** Whether a saved sync pair or an earlier sync has a side below `name:`. */
export function isNamedBySync(sql: Connection, name: string): boolean {
  const found = sql.get(
    `SELECT 1 FROM syncBonds WHERE instr(first, :prefix) = 1 OR instr(second, :prefix) = 1
     UNION ALL SELECT 1 FROM syncPairs, json_tree(pair)
     WHERE key IN ('left', 'right') AND instr(value, :prefix) = 1`,
    { prefix: `${name}:` },
  );
  return found !== undefined;
}
