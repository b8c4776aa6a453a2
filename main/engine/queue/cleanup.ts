import { toErrorInfo, templateOf } from '../../../shared/errors.ts';
import { msg, type Message } from '../../../shared/messages/message.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Store } from '../core/store/store.ts';
import { type TaskRecord, noticeFields } from '../core/store/task-record.ts';
import type { Runners } from './task-runner.ts';

const NO_PROGRESS = { checkpoint: null, path: null, bytes: 0, peakBytes: 0 };

/** Removes what cancelled tasks left. The checkpoint goes last, so a crash leaves no orphan. */
export class PartialFiles {
  readonly #store: Store;
  readonly #runners: Runners;
  readonly #underWay = new Map<number, Promise<void>>();

  constructor(store: Store, runners: Runners) {
    this.#store = store;
    this.#runners = runners;
  }

  discard(task: TaskRecord): Promise<void> | undefined {
    if (task.checkpoint !== null && !this.#underWay.has(task.id)) {
      const work = this.#discard(task)
        // The database is closed or full. The checkpoint stays, so the next start tries again.
        .catch(ignore)
        .finally(() => this.#underWay.delete(task.id));
      this.#underWay.set(task.id, work);
    }
    return this.#underWay.get(task.id);
  }

  underWay(taskId: number): Promise<void> | undefined {
    return this.#underWay.get(taskId);
  }

  async finished(): Promise<void> {
    await Promise.all(this.#underWay.values());
  }

  async #discard(task: TaskRecord): Promise<void> {
    let notice: Message | null = null;
    try {
      const runner = await this.#runners[task.kind]();
      await runner.discard(task, task.checkpoint);
    } catch (error) {
      notice = msg('task.partialDataLeft', { reason: templateOf(toErrorInfo(error)) });
    }
    this.#store.tasks.update(task.id, { ...NO_PROGRESS, ...noticeFields(notice) });
    this.#store.segments.replace(task.id, []);
  }
}
