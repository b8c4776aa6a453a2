import type { HistoryPage } from '../../../../shared/api/tasks.ts';
import type { DayTotals, HistoryEntry } from '../../../../shared/task.ts';
import type { Steps } from '../../../base/async/time-slice.ts';
import type { HistoryRepository } from '../../core/store/history-repository.ts';
import { searchWords } from '../../core/store/search-text.ts';

/** One pass over the history gives the totals of each local day and the entries of one page. */
export function* searchHistory(
  history: HistoryRepository,
  { search, offset, limit }: { search?: string; offset: number; limit: number },
): Steps<HistoryPage> {
  const words = searchWords(search);
  const days = new Days();
  const entries: HistoryEntry[] = [];
  let total = 0;
  for (const range of history.ranges()) {
    const before = total;
    for (const [at, failures, bytes] of history.outcomes(range, words)) {
      const day = days.of(at);
      day.tasks++;
      day.failed += failures;
      day.bytes += bytes;
      total++;
    }
    if (total > Math.max(offset, before) && entries.length < limit) {
      const skipped = Math.max(0, offset - before);
      entries.push(...history.entries(range, words, skipped, limit - entries.length));
    }
    yield;
  }
  return { total, entries, days: days.newestFirst() };
}

export function* clearHistory(history: HistoryRepository): Steps {
  for (const range of history.ranges()) {
    history.delete(range);
    yield;
  }
}

class Days {
  readonly #byStart = new Map<number, DayTotals>();
  /** Entries come in order, so most fall on the day of the one before. */
  #last: { day: DayTotals; endsAt: number } | undefined;

  of(at: number): DayTotals {
    if (this.#last && at >= this.#last.day.startsAt && at < this.#last.endsAt)
      return this.#last.day;
    const startsAt = new Date(at).setHours(0, 0, 0, 0);
    const day = this.#byStart.get(startsAt) ?? { startsAt, tasks: 0, failed: 0, bytes: 0 };
    this.#byStart.set(startsAt, day);
    this.#last = { day, endsAt: new Date(at).setHours(24, 0, 0, 0) };
    return day;
  }

  newestFirst(): DayTotals[] {
    return [...this.#byStart.values()].sort((a, b) => b.startsAt - a.startsAt);
  }
}
