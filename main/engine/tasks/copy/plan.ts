import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import type { ConflictPolicy } from '../../../../shared/task.ts';
import { endsAllJobs, type FileJob } from '../../backends/file-job.ts';
import type { Entry, Location } from '../../backends/location.ts';
import { childPath } from '../../backends/paths.ts';
import { walk } from '../../backends/walk.ts';
import { TimeSlice } from '../../../base/async/time-slice.ts';
import { numberedNames, partNameOf } from '../../../base/fs/file-names.ts';
import { haveSameContent } from '../../transfer/tree/same-content.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import { isDrivesOwn, syncDataToCopy } from './exclusions.ts';
import { FolderNames } from './names.ts';

export interface CopyRules {
  onConflict: ConflictPolicy;
  /** This task wrote whatever is in the target, so size and time are proof enough of a copy. */
  isOwn: boolean;
  partTag: string;
  addedAt: number;
}

/** Where an entry goes. `there` is an earlier copy, and `skipped` another file that has its name. */
export interface Target {
  name: string;
  found: Entry | null;
  action: 'copy' | 'there' | 'skipped';
}

export interface PlannedFolder {
  from: string;
  path: string;
  entry: Entry;
  /** The folder that it merges into. */
  found: Entry | null;
}

/** What a copy has left to do. Making it changes nothing. */
export class CopyPlan {
  /** By source path, parents first. */
  readonly folders = new Map<string, PlannedFolder>();
  readonly jobs: FileJob[] = [];
  readonly failures: ErrorInfo[] = [];
  /** Partial files of this task that the target holds. */
  readonly leftovers: string[] = [];
  /** The disks that are mounted inside either tree. */
  readonly mounts: { location: Location; path: string }[] = [];
  readonly counts = { there: 0, skipped: 0, renamed: 0, adapted: 0, special: 0, system: 0 };
  bytesThere = 0;

  readonly #transfer: Transfer;
  readonly #rules: CopyRules;
  readonly #slice = new TimeSlice();

  constructor(transfer: Transfer, rules: CopyRules) {
    this.#transfer = transfer;
    this.#rules = rules;
  }

  /**
   * Finds the entry's name in `folder`. `lookUp` gives what has a name now, or undefined for a
   * name that is reserved. A repeated copy finds its earlier result, under whichever name.
   */
  async findTarget(
    from: string,
    entry: Entry,
    folder: string,
    lookUp: (name: string) => Promise<Entry | null | undefined> | Entry | null | undefined,
  ): Promise<Target> {
    const names = numberedNames(entry.name);
    for (let policy = this.#rules.onConflict; ; policy = 'rename') {
      const candidate = names.next().value;
      const found = await lookUp(candidate);
      if (found === undefined) continue;
      const name = found?.name ?? candidate;
      if (!found || (found.kind === 'folder' && entry.kind === 'folder'))
        return { name, found, action: 'copy' };
      if (await this.#isCopy(from, entry, childPath(folder, name), found, policy))
        return { name, found, action: 'there' };
      if (policy === 'skip') return { name, found, action: 'skipped' };
      // A folder is never replaced, and never replaces.
      if (policy === 'replace' && found.kind !== 'folder' && entry.kind !== 'folder')
        return { name, found, action: 'copy' };
    }
  }

  /** Adds the source's top entry, and all that is below it. */
  async addTree(top: string, entry: Entry, target: Target): Promise<void> {
    const { from, to, context } = this.#transfer;
    this.#add(top, entry, '', target, new FolderNames([], [], to.capabilities));
    if (this.folders.size === 0) return;
    const isPlanned = (path: string): boolean => this.folders.has(path);
    for await (const { path, listing } of walk(from, top, context.signal, isPlanned)) {
      const folder = this.folders.get(path) as PlannedFolder;
      await this.#guarded(async () => {
        if (!Array.isArray(listing)) throw SluiceError.from(listing);
        const syncData = syncDataToCopy(path, listing);
        if (syncData?.length === 0) this.folders.delete(path);
        const isTop = path === top || folder.entry.mountPoint === true;
        const entries = (syncData ?? listing).filter((child) => !isDrivesOwn(child, isTop));
        if (!syncData) this.counts.system += listing.length - entries.length;
        await this.#addChildren(folder, entries);
      });
    }
  }

  async #addChildren(folder: PlannedFolder, entries: Entry[]): Promise<void> {
    const present = folder.found ? await this.#entriesIn(folder.path, entries) : [];
    const names = new FolderNames(entries, present, this.#transfer.to.capabilities);
    const contested: Entry[] = [];
    for (const entry of entries) {
      if (this.#slice.isOver) await this.#slice.next();
      const name = names.wanted(entry.name);
      const target = { name, found: null, action: 'copy' } as const;
      if (names.lookUp(name, entry.name) !== null) contested.push(entry);
      else this.#add(childPath(folder.from, entry.name), entry, folder.path, target, names);
    }
    for (const entry of contested.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (this.#slice.isOver) await this.#slice.next();
      const from = childPath(folder.from, entry.name);
      const wanted = { ...entry, name: names.wanted(entry.name) };
      await this.#guarded(async () => {
        const lookUp = (name: string) => names.lookUp(name, entry.name);
        const target = await this.findTarget(from, wanted, folder.path, lookUp);
        names.take(target.name, entry.name);
        this.#add(from, entry, folder.path, target, names);
      });
    }
  }

  #add(from: string, entry: Entry, folder: string, target: Target, names: FolderNames): void {
    const { name, found, action } = target;
    const to = childPath(folder, name);
    if (entry.problem) return void this.failures.push(entry.problem);
    if (entry.kind === 'other') {
      this.counts.special++;
      return;
    }
    if (action !== 'copy') {
      this.counts[action]++;
      this.bytesThere += entry.size;
      return;
    }
    if (name !== entry.name && !found) {
      if (name === names.wanted(entry.name)) this.counts.adapted++;
      else if (entry.kind !== 'folder') this.counts.renamed++;
    }
    if (entry.kind === 'folder') {
      this.folders.set(from, { from, path: to, entry, found });
      this.#noteMount(this.#transfer.from, from, entry);
      this.#noteMount(this.#transfer.to, to, found);
    } else {
      const via = childPath(folder, names.partName(name, this.#rules.partTag));
      this.jobs.push({ from, entry, to, via, replaces: found });
    }
  }

  #noteMount(location: Location, path: string, folder: Entry | null): void {
    // The root may be a link to another disk, and has its own check.
    if (folder?.mountPoint && path !== '') this.mounts.push({ location, path });
  }

  async #entriesIn(folder: string, wanted: Entry[]): Promise<Entry[]> {
    const { to, context } = this.#transfer;
    const [present = []] = await to.list([folder], context.signal);
    if (!Array.isArray(present)) throw SluiceError.from(present);
    const ending = partNameOf('', this.#rules.partTag);
    for (const { name } of present)
      if (name.endsWith(ending)) this.leftovers.push(childPath(folder, name));
    for (const { name } of to.capabilities.hidesDotNames ? wanted : []) {
      const found =
        name.startsWith('.') && (await to.stat(childPath(folder, name), context.signal));
      if (found) present.push(found);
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
    // Comparing would download a cloud file.
    if (entry.placeholder ?? found.placeholder) return isCurrent;
    return haveSameContent(from, to, this.#transfer, { from: entry, to: found });
  }

  /** Records a failure that concerns one entry alone. */
  async #guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
      this.failures.push(toErrorInfo(error));
    }
  }
}
