import { msg, type Message } from '../../../../../shared/messages/message.ts';
import type { Location } from '../../../backends/location.ts';
import { DEFAULT_RETENTION } from '../safety/retention.ts';
import { readStateFile, VERSIONS, writeStateFile } from '../sluice-folder.ts';
import type { Retention } from '../store/folder-pairs.ts';
import { batchBytes, listBatches, removeBatch, type Batch } from './versions.ts';

const DAY_MS = 86_400_000;

/** The content of `.sluice/retention-TAG`. */
interface RetentionFile extends Retention {
  /** Under a size cap: each batch's size, and when the user was told that it would go early. */
  batches?: Record<string, { bytes: number; warnedAt?: number }>;
}

/** The pair's tag, and when the first attempt of the run began. */
interface PrunedFor {
  tag: string;
  startedAt: number;
}

function parseRetention(text: string | null): RetentionFile | undefined {
  if (text === null) return undefined;
  try {
    const file = JSON.parse(text) as RetentionFile;
    const isLimit = (value: number | null): boolean => value === null || Number.isFinite(value);
    if (isLimit(file.days) && isLimit(file.maxBytes) && Number.isFinite(file.setAt)) return file;
  } catch {
    // The same as a file with the wrong fields.
  }
  // A damaged file must not shorten anything. The database's copy is newer, if there is one.
  return { days: null, maxBytes: null, setAt: -1 };
}

/** Applies one pair's retention to its versions on one side. Other pairs' versions are not touched. */
export class Pruner {
  /** What this side had stored when it was opened. */
  readonly stored: Retention | undefined;

  readonly #location: Location;
  readonly #tag: string;
  readonly #signal: AbortSignal;
  readonly #runStartedAt: number;
  #file: RetentionFile;
  #savedText: string;

  private constructor(
    location: Location,
    { tag, startedAt }: PrunedFor,
    signal: AbortSignal,
    file?: RetentionFile,
  ) {
    this.#location = location;
    this.#tag = tag;
    this.#signal = signal;
    this.#runStartedAt = startedAt;
    this.stored = file && { days: file.days, maxBytes: file.maxBytes, setAt: file.setAt };
    this.#file = file ?? DEFAULT_RETENTION;
    this.#savedText = JSON.stringify(this.#file);
  }

  static async open(location: Location, run: PrunedFor, signal: AbortSignal): Promise<Pruner> {
    const text = await readStateFile(location, `retention-${run.tag}`, signal);
    return new Pruner(location, run, signal, parseRetention(text));
  }

  /**
   * Removes the batches that have expired, and those over the size cap that an earlier run warned
   * about. An earlier attempt of this run does not count. Nobody may have read the warning before
   * an unattended run, so that waits a day.
   */
  async prune(retention: Retention, { unattended }: { unattended: boolean }): Promise<Message[]> {
    const { days, maxBytes } = retention;
    const isDefault = !this.stored && days === DEFAULT_RETENTION.days && maxBytes === null;
    // A warning holds only for the cap that it named.
    const batches = maxBytes === this.#file.maxBytes ? this.#file.batches : undefined;
    if (!isDefault) this.#file = { ...retention, ...(batches && { batches }) };

    for (const { name, keptAt } of days === null ? [] : await this.#batches())
      if (keptAt <= Date.now() - (days ?? 0) * DAY_MS)
        await removeBatch(this.#location, name, this.#signal);
    let size = 0;
    for (const [name, { bytes, warnedAt = Infinity }] of await this.#overCap()) {
      if (warnedAt > (unattended ? Date.now() - DAY_MS : this.#runStartedAt)) break;
      await removeBatch(this.#location, name, this.#signal);
      size += bytes;
    }
    // After the removals, which may have made the room for it.
    await this.#save();
    const folder = this.#location.describe('');
    return size > 0
      ? [msg('sync.versions.removedEarly', { size, folder, cap: maxBytes ?? 0 })]
      : [];
  }

  /** Names what a later run is going to remove to meet the size cap. */
  async warn(): Promise<Message[]> {
    const over = (await this.#overCap()).map(([, batch]) => batch);
    for (const batch of over) batch.warnedAt ??= Date.now();
    await this.#save();
    if (over.length === 0) return [];
    const { batches = {}, maxBytes } = this.#file;
    const [size, excess] = [totalBytes(Object.values(batches)), totalBytes(over)];
    const folder = this.#location.describe('');
    return [msg('sync.versions.overCap', { folder, size, excess, cap: maxBytes ?? 0 })];
  }

  /** For a full disk: the versions are hidden, so the user may not know where the space went. */
  async usage(): Promise<Message[]> {
    let size = 0;
    for (const { name } of await listBatches(this.#location, this.#signal))
      size += await batchBytes(this.#location, name, this.#signal);
    const folder = this.#location.describe(VERSIONS);
    return size > 0 ? [msg('sync.versions.usage', { size, folder })] : [];
  }

  /** Whether this pair has ever kept versions or a retention here. */
  async isInUse(): Promise<boolean> {
    return this.stored !== undefined || (await this.#batches()).length > 0;
  }

  async #batches(): Promise<Batch[]> {
    return (await listBatches(this.#location, this.#signal)).filter(({ tag }) => tag === this.#tag);
  }

  /** The oldest batches that must go to meet the cap. The newest stays, for undoing the latest run. */
  async #overCap() {
    const { maxBytes, batches: known = {} } = this.#file;
    if (maxBytes === null) return [];
    const batches: NonNullable<RetentionFile['batches']> = {};
    for (const { name } of await this.#batches())
      batches[name] = known[name] ?? {
        bytes: await batchBytes(this.#location, name, this.#signal),
      };
    this.#file.batches = batches;
    let remaining = totalBytes(Object.values(batches));
    return Object.entries(batches)
      .slice(0, -1)
      .filter(([, { bytes }]) => remaining > maxBytes && ((remaining -= bytes), true));
  }

  async #save(): Promise<void> {
    const text = JSON.stringify(this.#file);
    if (text === this.#savedText) return;
    await writeStateFile(this.#location, { name: `retention-${this.#tag}`, text }, this.#signal);
    this.#savedText = text;
  }
}

function totalBytes(batches: { bytes: number }[]): number {
  return batches.reduce((sum, { bytes }) => sum + bytes, 0);
}
