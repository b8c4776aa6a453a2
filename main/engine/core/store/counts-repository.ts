import type { Selection } from '../../../../shared/api/tasks.ts';
import type { StateCounts, TaskState } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';

export interface StateTotal {
  state: TaskState;
  tasks: number;
  bytes: number;
  totalBytes: number;
}

/** Reads the totals that triggers keep. */
export class CountsRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  ofAll(): StateTotal[] {
    return this.#sql.all(
      `SELECT state, sum(tasks) AS tasks, sum(bytes) AS bytes, sum(totalBytes) AS totalBytes
       FROM tallies GROUP BY state`,
    );
  }

  ofGroup(groupId: number): StateTotal[] {
    return this.#sql.all('SELECT * FROM tallies WHERE groupId = ?', groupId);
  }

  of({ groupId, states }: Omit<Selection, 'ids'>): StateTotal[] {
    const totals = groupId === undefined ? this.ofAll() : this.ofGroup(groupId);
    return totals.filter(({ state }) => states?.includes(state) ?? true);
  }
}

export function countsOf(totals: Pick<StateTotal, 'state' | 'tasks'>[]): StateCounts {
  const counts = { waiting: 0, running: 0, paused: 0, done: 0, failed: 0, cancelled: 0 };
  for (const { state, tasks } of totals) counts[state] += tasks;
  return counts;
}

export function totalOf(totals: Pick<StateTotal, 'tasks'>[]): number {
  return totals.reduce((sum, { tasks }) => sum + tasks, 0);
}
