import type { Settings } from '../../../../shared/settings.ts';
import type { Connection } from './connection.ts';
import { defaultSettings } from './default-settings.ts';

/** Stores only what the user chose, so a setting that is new to a release gets its default. */
export class SettingsRepository {
  readonly #sql: Connection;
  #current: Settings;

  constructor(sql: Connection) {
    this.#sql = sql;
    const stored = sql
      .all<{ name: string; value: string }>('SELECT name, value FROM settings')
      .map(({ name, value }): [string, unknown] => [name, JSON.parse(value)]);
    this.#current = { ...defaultSettings(), ...Object.fromEntries(stored) };
  }

  get current(): Settings {
    return this.#current;
  }

  update(changes: Partial<Settings>): void {
    const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
    for (const [name, value] of given) {
      this.#sql.write('REPLACE INTO settings VALUES (?, ?)', name, JSON.stringify(value));
    }
    this.#current = { ...this.#current, ...Object.fromEntries(given) };
  }
}
