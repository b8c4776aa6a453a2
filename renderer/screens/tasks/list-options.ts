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
}

/** How the user likes the list. It survives a restart. */
export const useListOptions = create<ListOptions>()(
  persist(
    (): ListOptions => ({
      sort: 'queue',
      descending: false,
      foldedGroups: [],
      showsDetails: false,
    }),
    { name: 'list-options' },
  ),
);

/** The largest and the latest come first, as in a file manager. */
export function sortBy(sort: SortKey): void {
  useListOptions.setState({ sort, descending: sort === 'size' || sort === 'added' });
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

/** A search has no headings, since a match must not hide in a folded group. */
export function listingOf(
  { states, groupId }: Selection,
  typed: string,
  { sort, descending, foldedGroups }: Omit<ListOptions, 'showsDetails'>,
): Listing {
  const search = typed.trim() || undefined;
  const isFlat = search !== undefined || groupId !== undefined;
  return {
    states,
    groupId,
    search,
    sort,
    descending,
    foldedGroups: isFlat ? undefined : foldedGroups,
  };
}

export function isInQueueOrder({ sort, descending }: Listing): boolean {
  return sort === 'queue' && !descending;
}
