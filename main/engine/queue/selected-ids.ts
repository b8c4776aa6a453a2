import type { Selection } from '../../../shared/api/tasks.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';
import { totalOf } from '../core/store/counts-repository.ts';

const READ_SIZE = 2500;

/** The tasks of a selection in queue order, read in slices when they are many. */
export async function selectedIds(store: Store, selection: Selection): Promise<number[]> {
  const { tasks, counts } = store;
  const { ids } = selection;
  if ((ids?.length ?? totalOf(counts.of(selection))) <= READ_SIZE) return tasks.ids(selection);
  const wanted = ids && new Set(ids);
  const found = new Set<number>();
  const slice = new TimeSlice();
  for (const batch of tasks.idsInSlices({ ...selection, ids: undefined }, READ_SIZE)) {
    for (const id of batch) if (!wanted || wanted.has(id)) found.add(id);
    if (slice.isOver) await slice.next();
  }
  return [...found];
}
