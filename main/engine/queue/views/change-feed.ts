import type { Task } from '../../../../shared/task.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { Events } from '../../../base/async/events.ts';
import type { Connection } from '../../core/store/connection.ts';
import type { TaskRecord } from '../../core/store/task-record.ts';
import type { TaskViews } from './task-views.ts';

const CHANGE_INTERVAL_MS = 100;
const PROGRESS_INTERVAL_MS = 250;

/** Tells clients what changed, at a pace that does not depend on how much did. */
export class ChangeFeed {
  readonly #events: Events;
  readonly #views: TaskViews;
  readonly #sql: Connection;
  #ended: Task[] = [];
  #listChanged = false;
  #wasBusy = false;
  #lastSentAt = -Infinity;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(events: Events, views: TaskViews, sql: Connection) {
    this.#events = events;
    this.#views = views;
    this.#sql = sql;
  }

  /** After an idle period the event is sent at once. */
  listChanged(): void {
    if (this.#listChanged) return;
    this.#listChanged = true;
    this.#sendIn(this.#lastSentAt + CHANGE_INTERVAL_MS - performance.now());
  }

  taskEnded(task: TaskRecord): void {
    this.#wasBusy ||= task.state === 'done' || task.state === 'failed';
    if (this.#ended.push(this.#views.of(task)) > 1) return;
    const batch = this.#ended;
    void this.#sql
      .committed()
      .finally(() => (this.#ended = []))
      // If the commit failed, these tasks have not ended after all.
      .then(() => this.#events.emit('tasks.ended', batch), ignore);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  #sendIn(ms: number): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.#send(), Math.max(0, ms));
  }

  #send(): void {
    const running = this.#views.running();
    const summary = this.#views.summary();
    const listChanged = this.#listChanged;
    this.#listChanged = false;
    this.#lastSentAt = performance.now();
    if (running.length > 0) this.#sendIn(PROGRESS_INTERVAL_MS);
    this.#events.emit('tasks.changed', { running, listChanged, summary });

    const { waiting, running: stillRunning } = summary.counts;
    if (this.#wasBusy && waiting + stillRunning === 0) {
      this.#wasBusy = false;
      this.#sql.committed().then(() => this.#events.emit('queue.finished', summary), ignore);
    }
  }
}
