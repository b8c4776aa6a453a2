import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { SortKey } from '../../../shared/task.ts';

const MAX_FOLDED = 500;

interface ListOptions {
  sort: SortKey;
  descending: boolean;
  foldedGroups: number[];
  showsDetails: boolean;
  isTable: boolean;
}

/** The user's choices for the list. They survive a restart. */
export const useListOptions = create<ListOptions>()(
  persist(
    (): ListOptions => ({
      sort: 'queue',
      descending: false,
      foldedGroups: [],
      showsDetails: false,
      isTable: false,
    }),
    { name: 'list-options' },
  ),
);

/** The largest and the latest come first, as in a file manager. */
export function sortBy(sort: SortKey): void {
  useListOptions.setState({ sort, descending: sort === 'size' || sort === 'added' });
}

/** For a column's header: a second click reverses the order. */
export function toggleSort(column: SortKey): void {
  const { sort, descending } = useListOptions.getState();
  if (sort === column) useListOptions.setState({ descending: !descending });
  else sortBy(column);
}

export function useIsTable(): boolean {
  return useListOptions((options) => options.isTable);
}

export function setFolded(groupId: number, isFolded: boolean): void {
  useListOptions.setState(({ foldedGroups }) => {
    const others = foldedGroups.filter((id) => id !== groupId);
    return { foldedGroups: isFolded ? [...others, groupId].slice(-MAX_FOLDED) : others };
  });
}

export function setShowsDetails(showsDetails: boolean): void {
  useListOptions.setState({ showsDetails });
}

/** A search or a category has no group headings, whose buttons would reach hidden tasks. */
export function listingOf(
  { states, groupId, category }: Selection & Pick<Listing, 'category'>,
  typed: string,
  { sort, descending, foldedGroups }: Omit<ListOptions, 'showsDetails' | 'isTable'>,
): Listing {
  const search = typed.trim() || undefined;
  const isFlat = search !== undefined || groupId !== undefined || category !== undefined;
  return {
    states,
    groupId,
    category,
    search,
    sort,
    descending,
    foldedGroups: isFlat ? undefined : foldedGroups,
  };
}

/** Whether it hides tasks that its view's `Selection` includes. */
export function isFiltered({ search, category }: Listing): boolean {
  return search !== undefined || category !== undefined;
}

export function isInQueueOrder({ sort, descending }: Listing): boolean {
  return sort === 'queue' && !descending;
}
