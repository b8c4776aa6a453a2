import type { CategoryCount, Listing, Row, RowPage } from '../../../../shared/api/task-rows.ts';
import { TASK_STATES } from '../../../../shared/task.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { TaskViews } from './task-views.ts';
import type { Services } from '../../core/services.ts';
import type { Store } from '../../core/store/store.ts';
import { TaskSummaries } from '../../core/store/task-summaries.ts';
import { groupRows, type GroupedRows } from './grouping.ts';
import { comparisonFor, indexEntryOf, type IndexEntry } from './index-entry.ts';
import { runSteps } from '../../../base/async/time-slice.ts';
import { TaskIndex } from './task-index.ts';

const GLANCE_FROM_TASKS = 2000;
const GLANCE_ROWS = 30;

/** Answers for the list as the window shows it: searched, sorted and grouped. */
export class TaskRows {
  readonly #store: Store;
  readonly #views: TaskViews;
  readonly #index: TaskIndex;
  #latest: { entries: IndexEntry[]; listing: string; arrangement: GroupedRows } | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor({ store, events }: Services, views: TaskViews) {
    this.#store = store;
    this.#views = views;
    this.#index = new TaskIndex(store);
    // Writes were rolled back.
    events.on('engine.stalled', () => this.#index.forget());
  }

  async list(listing: Listing, offset: number, limit: number): Promise<RowPage> {
    return this.#page(await this.#arranged(listing), offset, limit);
  }

  async ids(listing: Listing, first: number, last: number): Promise<number[]> {
    const ids: number[] = [];
    for (const row of (await this.#arranged(listing)).rows.slice(first, last + 1)) {
      if ('id' in row) ids.push(row.id);
      else if (row.isFolded) for (const { id } of row.members) ids.push(id);
    }
    return ids;
  }

  async indexOf(listing: Listing, id: number): Promise<number | null> {
    const { rows } = await this.#arranged(listing);
    const index = rows.findIndex((row) => 'id' in row && row.id === id);
    return index < 0 ? null : index;
  }

  categories(): Promise<CategoryCount[]> {
    return this.#inTurn(() => runSteps(this.#index.categoryCounts()));
  }

  async glance(listing: Listing): Promise<RowPage | null> {
    const { sort, descending, search, groupId, category, states = [...TASK_STATES] } = listing;
    const isFiltered = !!search || groupId !== undefined || category !== undefined;
    const isPlain = sort === 'queue' && !descending && !isFiltered;
    const taskCount = this.#views.total({ states });
    if (this.#index.isLoaded || taskCount < GLANCE_FROM_TASKS)
      return this.list(listing, 0, GLANCE_ROWS);
    if (!isPlain) return null;
    const summaries = new TaskSummaries(this.#store.sql);
    const entries = states
      .flatMap((state) => summaries.topOf(state, GLANCE_ROWS))
      .map((task) => indexEntryOf(task));
    const top = await runSteps(groupRows(entries.sort(comparisonFor(sort)), listing));
    return { ...this.#page(top, 0, GLANCE_ROWS), taskCount };
  }

  #arranged(listing: Listing): Promise<GroupedRows> {
    return this.#inTurn(async () => {
      const entries = await runSteps(this.#index.inOrder(listing.sort));
      const key = JSON.stringify(listing);
      if (this.#latest?.entries !== entries || this.#latest.listing !== key) {
        const arrangement = await runSteps(groupRows(entries, listing));
        this.#latest = { entries, listing: key, arrangement };
      }
      return this.#latest.arrangement;
    });
  }

  /** The index serves one call at a time. */
  #inTurn<Answer>(work: () => Promise<Answer>): Promise<Answer> {
    const answer = this.#turn.then(work);
    this.#turn = answer.catch(ignore);
    return answer;
  }

  /** A task that went while the list was arranged is left out; its change is on its way. */
  #page({ rows, headings, taskCount }: GroupedRows, offset: number, limit: number): RowPage {
    const shown = rows.slice(offset, offset + limit).flatMap((row): Row[] => {
      if (!('id' in row)) {
        const [group] = this.#views.groups([row.groupId]);
        return group ? [{ type: 'group', group, isFolded: row.isFolded }] : [];
      }
      const task = this.#store.tasks.get(row.id);
      const isUnderHeading = headings.has(row.groupId);
      return task ? [{ type: 'task', task: this.#views.of(task), isUnderHeading }] : [];
    });
    return { rows: shown, total: rows.length, taskCount };
  }
}
