import type { HistoryPage } from '../../../../shared/api/tasks.ts';
import type { DayTotals } from '../../../../shared/task.ts';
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
  const pageIds: number[] = [];
  let total = 0;
  for (const range of history.ranges()) {
    const { ids, texts, finishedAt, failed, bytesDone } = history.block(range);
    for (let index = ids.length - 1; index >= 0; index--) {
      if (!hasAll(texts[index] as string, words)) continue;
      const day = days.of(finishedAt[index] as number);
      day.tasks++;
      day.failed += failed[index] as number;
      day.bytes += bytesDone[index] as number;
      if (total++ >= offset && pageIds.length < limit) pageIds.push(ids[index] as number);
    }
    yield;
  }
  return { total, entries: history.entries(pageIds), days: days.newestFirst() };
}

function hasAll(text: string, words: string[]): boolean {
  for (const word of words) if (!text.includes(word)) return false;
  return true;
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
