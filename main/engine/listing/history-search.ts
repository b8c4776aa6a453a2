import type { HistoryPage } from '../../../shared/api/tasks.ts';
import type { DayTotals, HistoryEntry } from '../../../shared/task.ts';
import type { Steps } from './steps.ts';
import type { HistoryRepository } from '../store/history-repository.ts';
import { searchWords } from '../store/search-text.ts';

/** One pass over the history gives the totals of each local day and the entries of one page. */
export function* searchHistory(
  history: HistoryRepository,
  { search, offset, limit }: { search?: string; offset: number; limit: number },
): Steps<HistoryPage> {
  const words = searchWords(search);
  const days = new Map<number, DayTotals>();
  const entries: HistoryEntry[] = [];
  let total = 0;
  for (const range of history.ranges()) {
    const before = total;
    for (const { at, tasks, failed, bytes } of history.totalsByQuarterHour(range, words)) {
      const startsAt = new Date(at).setHours(0, 0, 0, 0);
      const day = days.get(startsAt) ?? { startsAt, tasks: 0, failed: 0, bytes: 0 };
      days.set(startsAt, day);
      day.tasks += tasks;
      day.failed += failed;
      day.bytes += bytes;
      total += tasks;
    }
    if (total > Math.max(offset, before) && entries.length < limit) {
      const skipped = Math.max(0, offset - before);
      entries.push(...history.entries(range, words, skipped, limit - entries.length));
    }
    yield;
  }
  return { total, entries, days: [...days.values()].sort((a, b) => b.startsAt - a.startsAt) };
}

export function* clearHistory(history: HistoryRepository): Steps {
  for (const range of history.ranges()) {
    history.delete(range);
    yield;
  }
}
