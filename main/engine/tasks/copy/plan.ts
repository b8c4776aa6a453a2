import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import type { ConflictPolicy } from '../../../../shared/task.ts';
import { numberedNames, partNameOf } from '../../../base/fs/file-names.ts';
import { childPath } from '../../backends/paths.ts';
import type { Entry } from '../../backends/location.ts';
import { endsAllJobs, type FileJob } from '../../backends/file-job.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import { haveSameContent } from '../../transfer/tree/same-content.ts';
import { walk } from '../../backends/walk.ts';

export interface CopyRules {
  onConflict: ConflictPolicy;
  /** This task wrote whatever is in the target, so size and time are proof enough of a copy. */
  isOwn: boolean;
  partTag: string;
  addedAt: number;
}

/** Where an entry goes. `kept` is another file that has its name and stays. */
export type Placing = { name: string; found: Entry | null; verdict: 'copy' | 'there' | 'kept' };

/** What a copy has left to do. Making it changes nothing. */
export class CopyPlan {
  /** Parents first. */
  readonly folders: { path: string; entry: Entry; exists: boolean }[] = [];
  readonly jobs: FileJob[] = [];
  readonly failures: ErrorInfo[] = [];
  /** Partial files of this task that the target holds. */
  readonly leftovers: string[] = [];
  readonly counts = { there: 0, kept: 0, renamed: 0, special: 0 };
  bytesThere = 0;

  readonly #transfer: Transfer;
  readonly #rules: CopyRules;

  constructor(transfer: Transfer, rules: CopyRules) {
    this.#transfer = transfer;
    this.#rules = rules;
  }

  /**
   * Finds the entry's name in `folder`. `lookUp` gives what has a name now, or undefined for a
   * name that is spoken for. A repeated copy finds its earlier result, under whichever name.
   */
  async place(
    from: string,
    entry: Entry,
    folder: string,
    lookUp: (name: string) => Promise<Entry | null | undefined> | Entry | null | undefined,
  ): Promise<Placing> {
    const names = numberedNames(entry.name);
    for (let policy = this.#rules.onConflict; ; policy = 'rename') {
      const name = names.next().value;
      const found = await lookUp(name);
      if (found === undefined) continue;
      if (!found || (found.kind === 'folder' && entry.kind === 'folder'))
        return { name, found, verdict: 'copy' };
      if (await this.#isCopy(from, entry, childPath(folder, name), found, policy))
        return { name, found, verdict: 'there' };
      if (policy === 'skip') return { name, found, verdict: 'kept' };
      // Replacing never reaches as far as a whole folder.
      if (policy === 'replace' && found.kind !== 'folder' && entry.kind !== 'folder')
        return { name, found, verdict: 'copy' };
    }
  }

  /** Adds the source's top entry, and all that is below it. */
  async addTree(from: string, entry: Entry, placing: Placing): Promise<void> {
    const { from: source, context } = this.#transfer;
    const targets = new Map<string, { path: string; exists: boolean }>();
    const add = (path: string, child: Entry, folder: string, placed: Placing): void => {
      const to = this.#add(path, child, folder, placed);
      if (to !== undefined) targets.set(path, { path: to, exists: placed.found !== null });
    };
    add(from, entry, '', placing);
    if (targets.size === 0) return;
    for await (const { path, listing } of walk(source, from, context.signal, (folder) =>
      targets.has(folder),
    )) {
      const target = targets.get(path) as { path: string; exists: boolean };
      const present = await this.#guarded(() => {
        if (!Array.isArray(listing)) throw SluiceError.from(listing);
        return target.exists
          ? this.#entriesIn(target.path, listing)
          : Promise.resolve(new Map<string, Entry>());
      });
      if (!present || !Array.isArray(listing)) continue;
      const spokenFor = new Set(present.size > 0 ? listing.map(({ name }) => name) : []);
      for (const child of listing) {
        const childFrom = childPath(path, child.name);
        const lookUp = (name: string): Entry | null | undefined =>
          name !== child.name && spokenFor.has(name) ? undefined : (present.get(name) ?? null);
        const placed: Placing | undefined = present.has(child.name)
          ? await this.#guarded(() => this.place(childFrom, child, target.path, lookUp))
          : { name: child.name, found: null, verdict: 'copy' };
        if (!placed) continue;
        if (placed.name !== child.name) spokenFor.add(placed.name);
        add(childFrom, child, target.path, placed);
      }
    }
  }

  /** Returns the target of a folder whose content is to be copied. */
  #add(
    from: string,
    entry: Entry,
    folder: string,
    { name, found, verdict }: Placing,
  ): string | undefined {
    const to = childPath(folder, name);
    if (entry.problem) this.failures.push(entry.problem);
    else if (entry.kind === 'other') this.counts.special++;
    else if (verdict !== 'copy') {
      this.counts[verdict]++;
      this.bytesThere += entry.size;
    } else if (entry.kind === 'folder') {
      this.folders.push({ path: to, entry, exists: found !== null });
      return to;
    } else {
      if (name !== entry.name) this.counts.renamed++;
      this.jobs.push({
        from,
        entry,
        to,
        via: childPath(folder, partNameOf(name, this.#rules.partTag)),
        replaces: found,
      });
    }
    return undefined;
  }

  async #entriesIn(folder: string, wanted: Entry[]): Promise<Map<string, Entry>> {
    const { to, context } = this.#transfer;
    const [listing = []] = await to.list([folder], context.signal);
    if (!Array.isArray(listing)) throw SluiceError.from(listing);
    const ending = partNameOf('', this.#rules.partTag);
    for (const { name } of listing)
      if (name.endsWith(ending)) this.leftovers.push(childPath(folder, name));
    const present = new Map(listing.map((entry) => [entry.name, entry]));
    for (const { name } of to.capabilities.hidesDotNames ? wanted : []) {
      const found =
        name.startsWith('.') && (await to.stat(childPath(folder, name), context.signal));
      if (found) present.set(name, found);
    }
    return present;
  }

  async #isCopy(
    from: string,
    entry: Entry,
    to: string,
    found: Entry,
    policy: ConflictPolicy,
  ): Promise<boolean> {
    if (found.kind !== entry.kind || found.size !== entry.size) return false;
    if (entry.kind !== 'file') return entry.linkTarget === found.linkTarget;
    const { setsTimes, timePrecisionMs } = this.#transfer.to.capabilities;
    // Where a copy cannot get its source's time, a source older than this task has not changed.
    const isCurrent = setsTimes
      ? Math.abs(entry.mtimeMs - found.mtimeMs) < timePrecisionMs
      : entry.mtimeMs < this.#rules.addedAt;
    if (isCurrent && this.#rules.isOwn) return true;
    if (policy !== 'rename' && !this.#rules.isOwn) return false;
    return haveSameContent(from, to, this.#transfer, { from: entry, to: found });
  }

  /** Notes a failure that concerns one entry alone. */
  async #guarded<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
      this.failures.push(toErrorInfo(error));
      return undefined;
    }
  }
}
