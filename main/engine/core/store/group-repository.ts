import type { FailureMode } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';
import { NO_GROUP } from './task-record.ts';

export interface GroupRecord {
  id: number;
  name: string;
  failureMode: FailureMode;
  maxTasks: number | null;
  speedLimit: number;
  commandKey: string | null;
}

export class GroupRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** Without an id it makes a new group. */
  save(group: Omit<GroupRecord, 'id'> & { id: number | null }): number {
    return this.#sql.write(
      'REPLACE INTO groups VALUES (:id, :name, :failureMode, :maxTasks, :speedLimit, :commandKey)',
      group,
    );
  }

  get(id: number): GroupRecord | undefined {
    return this.#sql.get('SELECT * FROM groups WHERE id = ?', id);
  }

  all(): GroupRecord[] {
    return this.#sql.all('SELECT * FROM groups ORDER BY id');
  }

  /** Of the groups with several tasks. */
  newestIds(limit: number): number[] {
    return this.#sql.column(
      `SELECT groupId FROM tallies WHERE groupId != ${NO_GROUP}
       GROUP BY groupId HAVING sum(tasks) > 1 ORDER BY groupId DESC LIMIT ?`,
      limit,
    );
  }

  /** Groups of foreground commands that have not ended with everything done. */
  resumable(): GroupRecord[] {
    return this.#sql.all('SELECT * FROM groups WHERE commandKey IS NOT NULL ORDER BY id');
  }

  deleteIfEmpty(id: number): boolean {
    const members = `SELECT 1 FROM tasks WHERE groupId = :id
      UNION ALL SELECT 1 FROM removedTasks WHERE groupId = :id`;
    if (this.#sql.get(members, { id })) return false;
    this.#sql.write('DELETE FROM groups WHERE id = ?', id);
    this.#sql.write('DELETE FROM tallies WHERE groupId = ?', id);
    return true;
  }
}
