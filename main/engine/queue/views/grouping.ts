import type { Listing } from '../../../../shared/api/task-rows.ts';
import { searchWords } from '../../core/store/search-text.ts';
import { NO_GROUP } from '../../core/store/task-record.ts';
import type { IndexEntry } from './index-entry.ts';
import { eachInSteps, filterInSteps, type Steps } from '../../../base/async/time-slice.ts';

export interface Heading {
  groupId: number;
  members: IndexEntry[];
  isFolded: boolean;
}

/** The rows of a listing, from the top. */
export interface GroupedRows {
  rows: (IndexEntry | Heading)[];
  headings: ReadonlyMap<number, Heading>;
  taskCount: number;
}

/** A group gathers where its first member would be. One with a single member needs no heading. */
export function* groupRows(ascending: readonly IndexEntry[], listing: Listing): Steps<GroupedRows> {
  const matches = yield* filterInSteps(ascending, matcherOf(listing));
  if (listing.descending) matches.reverse();
  const headings = new Map<number, Heading>();
  const taskCount = matches.length;
  if (!listing.foldedGroups) return { rows: matches, headings, taskCount };

  const folded = new Set(listing.foldedGroups);
  yield* eachInSteps(matches, (entry) => {
    const { groupId } = entry;
    if (groupId === NO_GROUP) return;
    const heading = headings.get(groupId);
    if (heading) heading.members.push(entry);
    else headings.set(groupId, { groupId, members: [entry], isFolded: folded.has(groupId) });
  });
  for (const [groupId, { members }] of headings) if (members.length < 2) headings.delete(groupId);
  if (headings.size === 0) return { rows: matches, headings, taskCount };

  const rows: GroupedRows['rows'] = [];
  yield* eachInSteps(matches, (entry) => {
    const heading = headings.get(entry.groupId);
    if (!heading) rows.push(entry);
    if (heading?.members[0] !== entry) return;
    rows.push(heading);
    if (!heading.isFolded) for (const member of heading.members) rows.push(member);
  });
  return { rows, headings, taskCount };
}

function matcherOf({ states, groupId, category, search }: Listing): (entry: IndexEntry) => boolean {
  const words = searchWords(search);
  return (entry) => {
    if (states && !states.includes(entry.state)) return false;
    if (groupId !== undefined && entry.groupId !== groupId) return false;
    if (category !== undefined && entry.category !== category) return false;
    for (const word of words) {
      if (!entry.name.includes(word) && !entry.source.includes(word)) return false;
    }
    return true;
  };
}
