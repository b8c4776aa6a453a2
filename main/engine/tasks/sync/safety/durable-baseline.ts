import { hasCode, type ErrorInfo } from '../../../../../shared/errors.ts';
import { both, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { runSteps } from '../../../../base/async/time-slice.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { asRecorded } from '../plan/file-times.ts';
import { keyMaker } from '../plan/names.ts';
import type { Rules, Step } from '../plan/steps.ts';
import { BaselineEdits } from '../store/baseline.ts';
import { saveRoot, type FolderPair } from '../store/folder-pairs.ts';
import { asFileError } from './file-error.ts';
import { rootLost, type RootGuard } from './root-guard.ts';
import { isRolledBack, raiseRunCounter, readRunCounter } from './run-counter.ts';

/** The system has long since written back a file that has not changed for this long. */
const WRITE_BACK_MS = 900_000;

export interface SideFailure {
  side: Side;
  error: ErrorInfo;
}

export interface BaselineParts {
  sql: Connection;
  pair: FolderPair;
  rules: Rules;
  locations: Both<Location>;
  guard: RootGuard;
  writtenSides: readonly Side[];
}

/**
 * Safety rule: the baseline records only what is durable on both sides. Otherwise a write that is
 * lost with a pulled disk looks like the user's deletion. Every record passes through here.
 */
export class DurableBaseline {
  readonly #parts: BaselineParts;
  readonly #edits: BaselineEdits;
  /** Files that other programs wrote, and that may still be only in the system's cache. */
  readonly #unflushed = both((): string[] => []);
  #hasNewRecords = false;

  constructor(parts: BaselineParts) {
    this.#parts = parts;
    this.#edits = new BaselineEdits(parts.sql, parts.pair, keyMaker(parts.rules.sides));
  }

  /** Records a file as equal on both sides. `copied` names the side to which this run copied it. */
  record({ folder, key }: Step, entries: Both<Entry>, copied?: { to: Side; at: number }): void {
    const { mode, sides, scannedAt } = this.#parts.rules;
    const readAt = copied?.at ?? scannedAt;
    this.#edits.record(
      folder.key,
      key,
      both((side) => asRecorded(entries[side], readAt, sides[side])),
    );
    this.#hasNewRecords = true;
    // In the other modes the source is right by definition, whatever it has lost.
    if (mode !== 'two-way') return;
    for (const side of SIDES) {
      const { name, revision } = entries[side];
      const isOld = sides[side].hasChangeTimes && Number(revision) < scannedAt - WRITE_BACK_MS;
      if (side !== copied?.to && !isOld)
        this.#unflushed[side].push(childPath(folder.paths[side], name));
    }
  }

  recordFolder(key: string): void {
    this.#edits.recordFolder(key);
    this.#hasNewRecords ||= key !== '';
  }

  forget({ folder, key }: Step): void {
    this.#edits.forget(folder.key, key);
  }

  forgetFolder(key: string): void {
    this.#edits.forgetFolder(key);
  }

  /**
   * Saves the edits of all folders but `except`. The run's own writes must have been flushed. If a
   * side cannot vouch for the new records, they are dropped and the cause is returned: the next run
   * then compares those files again.
   */
  async save(signal: AbortSignal, except?: string): Promise<SideFailure | undefined> {
    let failure: SideFailure | undefined;
    if (this.#hasNewRecords) {
      for (const side of SIDES) {
        const error = await this.#secure(side, signal).then(() => undefined, asFileError);
        if (error) failure ??= { side, error };
      }
      if (failure) this.#edits.dropNewRecords();
      await this.#checkRoots(signal);
      this.#hasNewRecords = false;
    }
    await runSteps(this.#edits.store(except));
    return failure;
  }

  async #checkRoots(signal: AbortSignal): Promise<void> {
    const { sql, pair, guard, writtenSides } = this.#parts;
    try {
      await guard.check(signal);
    } catch (error) {
      // A counter may just have been raised on a restored side. Make the next run assume so.
      for (const side of hasCode(error, 'root-changed') ? writtenSides : [])
        saveRoot(sql, pair, side, { counter: (pair.roots[side]?.counter ?? 0) + 1 });
      throw error;
    }
  }

  async #secure(side: Side, signal: AbortSignal): Promise<void> {
    const { sql, pair, locations, writtenSides } = this.#parts;
    const location = locations[side];
    const paths = this.#unflushed[side].splice(0);
    if (paths.length > 0) await location.flush?.(paths, signal);
    if (!writtenSides.includes(side)) return;
    const current = await readRunCounter(location, pair.tag, signal);
    // Raising the counter of a side that was restored during the run would hide that for good.
    if (isRolledBack(current, pair.roots[side])) throw rootLost(location);
    saveRoot(sql, pair, side, {
      counter: await raiseRunCounter(location, pair.tag, current, signal),
    });
  }
}
