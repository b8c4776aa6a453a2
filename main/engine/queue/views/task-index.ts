import type { CategoryCount } from '../../../../shared/api/task-rows.ts';
import { listedCategories } from '../../../../shared/categories.ts';
import type { Category } from '../../../../shared/settings/organise.ts';
import type { SortKey } from '../../../../shared/task.ts';
import type { Store } from '../../core/store/store.ts';
import { TaskSummaries, type TaskSummary } from '../../core/store/task-summaries.ts';
import {
  categoriser,
  comparisonFor,
  indexEntryOf,
  isSameEntry,
  type Categorise,
  type IndexEntry,
} from './index-entry.ts';
import {
  filterInSteps,
  mergeInSteps,
  sortInSteps,
  type Steps,
} from '../../../base/async/time-slice.ts';

const READ_SIZE = 500;

/**
 * Every task's name and place, in memory. Indexes in the database for each order and filter would
 * slow every add and every download; this costs nothing until a window shows the list.
 */
export class TaskIndex {
  readonly #store: Store;
  readonly #summaries: TaskSummaries;
  #entries = new Map<number, IndexEntry>();
  #changed = new Set<number>();
  #isLoaded = false;
  /** The setting that the entries were categorised by. */
  #categories: Category[] = [];
  #categorise: Categorise | undefined;
  readonly #categoryCounts = new Map<string | undefined, number>();
  #order: { sort: SortKey; entries: IndexEntry[] } | undefined;

  constructor(store: Store) {
    this.#store = store;
    this.#summaries = new TaskSummaries(store.sql);
    store.tasks.onChange = (id) => {
      if (id === undefined) this.forget();
      else if (this.#isLoaded) this.#changed.add(id);
    };
  }

  get isLoaded(): boolean {
    return this.#isLoaded;
  }

  /** For when the database has changed in ways that were not reported. */
  forget(): void {
    this.#isLoaded = false;
  }

  /** The same array for as long as nothing in it changes. One call at a time. */
  *inOrder(sort: SortKey): Steps<IndexEntry[]> {
    const isCurrent =
      this.#isLoaded && this.#categories === this.#store.settings.current.categories;
    if (!isCurrent) yield* this.#load();
    const { outdated, fresh } = yield* this.#readChanges();
    const compare = comparisonFor(sort);
    if (this.#order?.sort !== sort) {
      this.#order = { sort, entries: yield* sortInSteps([...this.#entries.values()], compare) };
    } else if (outdated.size + fresh.length > 0) {
      const kept = yield* filterInSteps(this.#order.entries, (entry) => !outdated.has(entry));
      const entries = yield* mergeInSteps(kept, yield* sortInSteps(fresh, compare), compare);
      this.#order = { sort, entries };
    }
    return this.#order.entries;
  }

  /** Not at the same time as `inOrder`. */
  *categoryCounts(): Steps<CategoryCount[]> {
    yield* this.inOrder(this.#order?.sort ?? 'queue');
    const names = new Set(listedCategories(this.#categories).map(({ name }) => name));
    return Array.from(names, (name) => ({ name, count: this.#categoryCounts.get(name) ?? 0 }));
  }

  #count({ category }: IndexEntry, change: number): void {
    this.#categoryCounts.set(category, (this.#categoryCounts.get(category) ?? 0) + change);
  }

  #entryOf(task: TaskSummary): IndexEntry {
    return indexEntryOf(task, this.#categorise);
  }

  #add(entry: IndexEntry): void {
    this.#entries.set(entry.id, entry);
    this.#count(entry, 1);
  }

  *#load(): Steps {
    this.#categories = this.#store.settings.current.categories;
    this.#categorise = categoriser(listedCategories(this.#categories));
    this.#categoryCounts.clear();
    this.#entries = new Map();
    this.#changed = new Set();
    this.#order = undefined;
    // From here on changes are noted, so what changes behind the reading is read again.
    this.#isLoaded = true;
    for (const range of this.#store.tasks.idRanges(READ_SIZE)) {
      for (const task of this.#summaries.inRange(range)) this.#add(this.#entryOf(task));
      yield;
    }
  }

  *#readChanges(): Steps<{ outdated: Set<IndexEntry>; fresh: IndexEntry[] }> {
    const ids = [...this.#changed];
    this.#changed.clear();
    const outdated = new Set<IndexEntry>();
    const fresh: IndexEntry[] = [];
    for (let start = 0; start < ids.length; start += READ_SIZE) {
      const slice = ids.slice(start, start + READ_SIZE);
      const stored = new Map(
        this.#summaries.of(slice).map((task) => [task.id, this.#entryOf(task)]),
      );
      for (const id of slice) {
        const [before, now] = [this.#entries.get(id), stored.get(id)];
        if (before && now && isSameEntry(before, now)) continue;
        if (before) outdated.add(before);
        if (before) this.#count(before, -1);
        if (now) fresh.push(now);
        if (now) this.#add(now);
        else this.#entries.delete(id);
      }
      yield;
    }
    return { outdated, fresh };
  }
}
