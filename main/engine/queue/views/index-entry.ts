import type { SortKey } from '../../../../shared/task.ts';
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
  /** The priority of an unfinished task. Ended ones come after them all. */
  band: number;
  /** Its place in the band. */
  place: number;
  /** Made when the list is first sorted by name. */
  nameKey: string | undefined;
}

const ENDED_BAND = 100;

export function indexEntryOf(task: TaskSummary): IndexEntry {
  const { id, groupId, state } = task;
  const hasEnded = state === 'done' || state === 'failed' || state === 'cancelled';
  return {
    id,
    groupId,
    state,
    name: foldForSearch(nameOf(task)),
    source: foldForSearch(task.source),
    size: task.totalBytes ?? -1,
    band: hasEnded ? ENDED_BAND : task.priority,
    place: hasEnded ? -task.changedAt : task.position,
    nameKey: undefined,
  };
}

export function isSameEntry(a: IndexEntry, b: IndexEntry): boolean {
  const fields = ['groupId', 'state', 'name', 'source', 'size', 'band', 'place'] as const;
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
