import { SIDES, type Both } from '../../../../../shared/sync.ts';
import { ignore } from '../../../../base/async/abort.ts';
import { runSteps, type Steps } from '../../../../base/async/time-slice.ts';
import { SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import type { Location } from '../../../backends/location.ts';
import type { DurableBaseline } from '../safety/durable-baseline.ts';
import type { Journal } from '../safety/journal.ts';
import { outcomesOf } from '../safety/recovery.ts';
import type { RootGuard } from '../safety/root-guard.ts';
import type { Change, FolderTime } from '../store/runs.ts';

/** Journalling and flushing cost the same for one file as for this many. */
export const CHANGES_PER_BATCH = 5000;
/** How long a pause waits for a server before it leaves the last batch to recovery. */
const PAUSE_COMMIT_MS = 2000;

export interface BatchParts {
  locations: Both<Location>;
  guard: RootGuard;
  journal: Journal;
  signal: AbortSignal;
  baseline?: DurableBaseline;
}

export interface Batch {
  intents: Change[];
  /** Of the folders that it writes in for the first time. */
  folderTimes: FolderTime[];
  /** Makes the changes, and tells the journal what became of each, unless `record` does. */
  work(): Promise<void>;
  /** Tells the journal and the baseline the outcomes that it has not told them yet. */
  record?(): Steps;
  /** The key of a folder that the next batch goes on with. Its baseline is then written only once. */
  nextFolder?: string | undefined;
}

/**
 * Every change of a sync or an undo is made through here, in one order: check the roots, journal
 * the intents, make the changes, flush them, check the roots again, and only then record them.
 */
export class Batches {
  readonly #parts: BatchParts;
  #hasReportedBaseline = false;

  constructor(parts: BatchParts) {
    this.#parts = parts;
  }

  async run(batch: Batch): Promise<void> {
    await this.#intend(batch);
    await this.#orStop([batch], async () => {
      await batch.work();
      await this.#finish(batch);
    });
  }

  /**
   * Keeps the order for each batch, but records the one before and journals the one after while it
   * works. The batches must tell their outcomes only in `record`, so that none is recorded early.
   */
  async runOverlapped(
    batches: AsyncIterator<Batch & Required<Pick<Batch, 'record'>>, void>,
  ): Promise<void> {
    const { guard, signal } = this.#parts;
    const started: Batch[] = [];
    const advance = async (finished?: Batch): Promise<Batch | undefined> => {
      if (finished) await this.#finish(finished);
      const { done, value } = await batches.next();
      if (done) return undefined;
      await this.#intend(value);
      return value;
    };
    let current = await advance();
    await this.#orStop(started, async () => {
      while (current) {
        started.splice(0, started.length - 1);
        const [previous] = started;
        if (previous) await guard.check(signal);
        started.push(current);
        const running = [advance(previous), current.work()] as const;
        await Promise.allSettled(running);
        [current] = await Promise.all(running);
      }
      const last = started.at(-1);
      if (last) await this.#finish(last);
    });
  }

  async #intend({ intents, folderTimes }: Batch): Promise<void> {
    const { guard, journal, signal } = this.#parts;
    await guard.check(signal);
    if (intents.length + folderTimes.length > 0) await journal.intend(intents, folderTimes);
  }

  async #finish(batch: Batch): Promise<void> {
    const { locations, journal, signal } = this.#parts;
    if (batch.record) await runSteps(batch.record());
    const unknown = new Set(journal.openIntents);
    const open = batch.intents.filter((intent) => unknown.has(intent));
    const outcomes = await outcomesOf(open, locations, signal);
    for (const [index, intent] of open.entries()) journal.complete(intent, outcomes[index]);
    await this.#commit(signal, batch.nextFolder);
  }

  /** If `work` is stopped, this keeps what the batches have done. */
  async #orStop(started: Batch[], work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      for (const batch of started) if (batch.record) await runSteps(batch.record());
      // After any other failure the sides may be out of reach, and the intents stay for recovery.
      if (this.#parts.signal.aborted)
        await this.#commit(AbortSignal.timeout(PAUSE_COMMIT_MS)).catch(ignore);
      throw error;
    }
  }

  /** Stores what needed no change on either side. */
  async saveRecords(nextFolder?: string): Promise<void> {
    await this.#saveBaseline(this.#parts.signal, nextFolder);
  }

  async #commit(signal: AbortSignal, nextFolder?: string): Promise<void> {
    const { locations, guard, journal } = this.#parts;
    for (const side of SIDES) await locations[side].settle();
    await guard.check(signal);
    journal.confirm();
    await this.#saveBaseline(signal, nextFolder);
  }

  async #saveBaseline(signal: AbortSignal, nextFolder?: string): Promise<void> {
    const { baseline, journal } = this.#parts;
    const failure = await baseline?.save(signal, nextFolder);
    if (failure && !this.#hasReportedBaseline) {
      this.#hasReportedBaseline = true;
      journal.fail({ action: 'problem', side: failure.side, path: SLUICE_FOLDER }, failure.error);
    }
    journal.confirm();
  }
}

/** Cuts items into batches. It empties `items`, so that their memory is freed as it goes. */
export function* takeBatches<Item>(
  items: Item[],
  weightOf: (item: Item) => number = () => 1,
): Generator<{ batch: Item[]; next: Item | undefined }> {
  for (items.reverse(); items.length > 0;) {
    const batch: Item[] = [];
    for (let weight = 0; items.length > 0 && weight < CHANGES_PER_BATCH;) {
      const item = items.pop() as Item;
      batch.push(item);
      weight += weightOf(item);
    }
    yield { batch, next: items.at(-1) };
  }
}
