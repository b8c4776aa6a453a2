import type { Removal, Selection } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { ignore } from '../../base/async/abort.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';
import { RemovalRepository } from '../core/store/removal-repository.ts';
import type { Store } from '../core/store/store.ts';
import type { TaskRecord } from '../core/store/task-record.ts';
import type { Queue } from './queue.ts';

/** For a client that goes away without saying that it is done with a removal. */
const UNDO_FOR_MS = 120_000;
const SLICE_SIZE = 200;

/** Removals that can be undone. Partial files stay until a removal is made final. */
export class Removals {
  readonly #store: Store;
  readonly #queue: Queue;
  readonly #removed: RemovalRepository;
  readonly #undoable = new Map<number, NodeJS.Timeout>();
  #lastId: number;

  constructor(store: Store, queue: Queue) {
    this.#store = store;
    this.#queue = queue;
    this.#removed = new RemovalRepository(store.sql);
    const leftOver = this.#removed.removalIds();
    this.#lastId = Math.max(0, ...leftOver);
    // They can fail only with the database, and the next start tries again.
    for (const id of leftOver) this.#purge(id).catch(ignore);
  }

  async begin(selection: Selection): Promise<Removal> {
    const id = ++this.#lastId;
    const count = await this.#queue.controls.takeOut(selection, (task) =>
      this.#removed.add(id, task),
    );
    const timer = setTimeout(() => void this.finish(id).catch(ignore), UNDO_FOR_MS);
    this.#undoable.set(id, timer.unref());
    await this.#store.sql.durable();
    return { id, count };
  }

  async undo(id: number): Promise<void> {
    if (!this.#close(id)) {
      throw new SluiceError('unknown-item', msg('task.undoExpired'));
    }
    for await (const tasks of this.#slicesOf(id)) {
      for (const task of tasks) {
        this.#queue.states.restore(task);
        this.#removed.delete(id, task.id);
      }
    }
    await this.#store.sql.durable();
  }

  async finish(id: number): Promise<void> {
    if (this.#close(id)) await this.#purge(id);
  }

  async finishAll(): Promise<void> {
    for (const id of [...this.#undoable.keys()]) await this.finish(id);
  }

  #close(id: number): boolean {
    clearTimeout(this.#undoable.get(id));
    return this.#undoable.delete(id);
  }

  /** The row goes last, so a crash leaves no partial file without an owner. */
  async #purge(id: number): Promise<void> {
    for await (const tasks of this.#slicesOf(id)) {
      await this.#queue.controls.discard(tasks, (task) => this.#removed.delete(id, task.id));
    }
  }

  async *#slicesOf(id: number): AsyncGenerator<TaskRecord[]> {
    for (const slice = new TimeSlice(); ; await slice.next()) {
      const tasks = this.#removed.tasksOf(id, SLICE_SIZE);
      if (tasks.length === 0) return;
      yield tasks;
    }
  }
}
