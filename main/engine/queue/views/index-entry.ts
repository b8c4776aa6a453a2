import { categoryMatcher, type CategoryRule } from '../../../../shared/categories.ts';
import type { SortKey, TaskState } from '../../../../shared/task.ts';
import { traitsOf } from '../../../../shared/task-kinds.ts';
import { nameOf } from '../task-states.ts';
import { foldForSearch } from '../../core/store/search-text.ts';
import type { TaskSummary } from '../../core/store/task-summaries.ts';
import type { Comparison } from '../../../base/async/time-slice.ts';

/** What a list needs in order to find and place a task. Its text is folded for searching. */
export interface IndexEntry extends Pick<
  TaskSummary,
  'id' | 'groupId' | 'state' | 'source' | 'name'
> {
  size: number;
  category: string | undefined;
  /** The priority of an unfinished task. Ended ones come after them all. */
  band: number;
  /** Its place in the band. */
  place: number;
  /** Made when the list is first sorted by name. */
  nameKey: string | undefined;
}

const ENDED_BAND = 100;

const STATUS_ORDER: Record<TaskState, number> = {
  running: 0,
  waiting: 1,
  paused: 2,
  failed: 3,
  done: 4,
  cancelled: 5,
};

export type Categorise = (task: TaskSummary, name: string) => string | undefined;

export function categoriser(categories: readonly CategoryRule[]): Categorise {
  const match = categoryMatcher(categories);
  return ({ kind, source }, name) => {
    // Such a name, like a sync pair's, is not a file's.
    if (!traitsOf(kind).isNamedByPath) return undefined;
    return match(name, () => (URL.canParse(source) ? new URL(source).hostname : ''))?.name;
  };
}

export function indexEntryOf(task: TaskSummary, categorise?: Categorise): IndexEntry {
  const { id, groupId, state } = task;
  const name = nameOf(task);
  const hasEnded = state === 'done' || state === 'failed' || state === 'cancelled';
  return {
    id,
    groupId,
    state,
    name: foldForSearch(name),
    category: categorise?.(task, name),
    source: foldForSearch(task.source),
    size: task.totalBytes ?? -1,
    band: hasEnded ? ENDED_BAND : task.priority,
    place: hasEnded ? -task.changedAt : task.position,
    nameKey: undefined,
  };
}

export function isSameEntry(a: IndexEntry, b: IndexEntry): boolean {
  const fields = [
    'groupId',
    'state',
    'name',
    'source',
    'size',
    'category',
    'band',
    'place',
  ] as const;
  return fields.every((field) => a[field] === b[field]);
}

/** Puts its length before each number, so that "part2" comes before "part10". */
function nameKeyOf(entry: IndexEntry): string {
  return (entry.nameKey ??= entry.name.replace(
    /0*(\d+)/g,
    (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`,
  ));
}

const COMPARISONS: Record<SortKey, Comparison<IndexEntry>> = {
  queue: (a, b) =>
    a.band - b.band || a.place - b.place || (a.id - b.id) * (a.band === ENDED_BAND ? -1 : 1),
  size: (a, b) => a.size - b.size || a.id - b.id,
  status: (a, b) => STATUS_ORDER[a.state] - STATUS_ORDER[b.state] || COMPARISONS.queue(a, b),
  added: (a, b) => a.id - b.id,
  name(a, b) {
    const first = nameKeyOf(a);
    const second = nameKeyOf(b);
    return first === second ? a.id - b.id : first < second ? -1 : 1;
  },
};

export function comparisonFor(sort: SortKey): Comparison<IndexEntry> {
  return COMPARISONS[sort];
}
