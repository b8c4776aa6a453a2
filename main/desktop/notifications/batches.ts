import type { Task } from '../../../shared/task.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { text } from '../text/en.ts';

type Ended = Pick<Task, 'kind' | 'state' | 'name' | 'bytes' | 'error' | 'createdAt'>;

/** What became of some tasks, in a size that does not grow with their number. */
export interface Outcome {
  done: number;
  failed: number;
  bytes: number;
  firstDone?: Ended;
  firstFailed?: Ended;
}

const NOTHING: Outcome = { done: 0, failed: 0, bytes: 0 };

function sum(a: Outcome, b: Outcome): Outcome {
  return {
    done: a.done + b.done,
    failed: a.failed + b.failed,
    bytes: a.bytes + b.bytes,
    firstDone: a.firstDone ?? b.firstDone,
    firstFailed: a.firstFailed ?? b.firstFailed,
  };
}

/** Holds the results of tasks that were added together, which share `createdAt`, until all end. */
export class Batches {
  readonly #held = new Map<number, Outcome>();

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  add(task: Ended): void {
    const isNotable =
      task.state === 'failed' || (task.state === 'done' && traitsOf(task.kind).notifiesWhenDone);
    if (!isNotable) return;
    const outcome =
      task.state === 'done'
        ? { ...NOTHING, done: 1, bytes: task.bytes, firstDone: task }
        : { ...NOTHING, failed: 1, firstFailed: task };
    this.#held.set(task.createdAt, sum(this.#held.get(task.createdAt) ?? NOTHING, outcome));
  }

  /** All batches that have no task among `live`, as one. */
  takeEnded(live: Pick<Task, 'createdAt'>[]): Outcome {
    const unfinished = new Set(live.map(({ createdAt }) => createdAt));
    let ended = NOTHING;
    for (const [batch, outcome] of this.#held) {
      if (unfinished.has(batch)) continue;
      ended = sum(ended, outcome);
      this.#held.delete(batch);
    }
    return ended;
  }
}

/** Null when there is nothing to report. */
export function describeOutcome(outcome: Outcome): { title: string; body: string } | null {
  const { done, failed, bytes, firstDone, firstFailed } = outcome;
  const words = text.notification;
  if (firstFailed) {
    const reason = firstFailed.error?.message ?? '';
    if (done + failed === 1) return { title: words.failed(firstFailed.name), body: reason };
    const title = done > 0 ? words.mixed(done, failed) : words.manyFailed(failed);
    return { title, body: `${firstFailed.name}: ${reason}` };
  }
  if (!firstDone) return null;
  const title = done === 1 ? words.finished(firstDone.name) : words.manyFinished(done);
  return { title, body: text.bytes(bytes) };
}
