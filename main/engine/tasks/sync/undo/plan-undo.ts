import { msg } from '../../../../../shared/messages/message.ts';
import { both, otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { lastName, parentPath } from '../../../backends/paths.ts';
import { isRoundedTime } from '../plan/file-times.ts';
import { asFileError, problem } from '../safety/file-error.ts';
import { isCopyOf } from '../safety/recovery.ts';
import { batchOf, newBatch, versionPath, VERSIONS } from '../sluice-folder.ts';
import { madeOf, type Change } from '../store/runs.ts';
import type { SideFile } from './only-copies.ts';
import { PlannedTree } from './planned-tree.ts';

export interface UndoStep {
  /** It has the form of a sync's changes, so an undo can be undone in turn. */
  intent: Change;
  /** The entry that it moves or changes. */
  entry?: Entry;
}

/** Whether a file is still what the run left there. */
function isAsLeft({ made }: Change, now: Entry): boolean {
  // Earlier releases did not record this for the moves of an undo. A move destroys nothing.
  if (!made) return now.kind !== 'folder';
  if (now.kind === 'folder' || made.size !== now.size || made.linkTarget !== now.linkTarget)
    return false;
  return made.mtimeMs === now.mtimeMs || isRoundedTime(made.mtimeMs, now.mtimeMs);
}

/** Works out how to take changes back, from the last to the first. It changes nothing. */
export class UndoPlanner {
  readonly steps: UndoStep[] = [];
  readonly trees: Both<PlannedTree>;
  /** Files that were edited after the run. */
  edited = 0;
  /** Files that will go to versions, and that the other side does not have at their path. */
  readonly unmatched: SideFile[] = [];

  readonly #locations: Both<Location>;
  readonly #tag: string;
  readonly #signal: AbortSignal;
  #batch: string;

  constructor(locations: Both<Location>, tag: string, signal: AbortSignal) {
    this.#locations = locations;
    this.#tag = tag;
    this.#signal = signal;
    this.#batch = newBatch(tag);
    this.trees = both((side) => new PlannedTree(locations[side], signal));
  }

  async takeBack(change: Change): Promise<void> {
    this.#signal.throwIfAborted();
    try {
      await this.#plan(change, await this.trees[change.side].entryAt(change.path));
    } catch (error) {
      this.#add(change, { action: 'problem', error: asFileError(error) });
    }
  }

  async #plan(change: Change, now: Entry | null): Promise<void> {
    const { action, side, path, from, made, stamp } = change;
    const tree = this.trees[side];
    if (action === 'make-folder') {
      if (now?.kind !== 'folder' || !(await tree.isEmpty(path))) return;
      const before = { mtimeMs: now.mtimeMs, mode: now.mode };
      this.#add(change, { action: 'remove-folder', stamp: before }, now);
      tree.set(path, null);
    } else if (action === 'remove-folder') {
      if (!now && (await this.#makeFolders(side, parentPath(path))))
        this.#makeFolder(side, path, stamp && { size: 0, ...stamp });
    } else if (action === 'stamp') {
      if (!now || !stamp) return;
      const isSameMode = made?.mode === undefined || made.mode === now.mode;
      if (!isSameMode || (now.kind !== 'folder' && !isAsLeft(change, now)))
        return this.#skipEdited();
      const before = { mtimeMs: now.mtimeMs, mode: now.mode };
      this.#add(
        change,
        { action: 'stamp', made: { size: now.size, ...stamp }, stamp: before },
        now,
      );
      if (now.kind !== 'folder') tree.set(path, { ...now, ...stamp, revision: undefined });
    } else if (from !== undefined) {
      if (now) await this.#moveBack(change, from, now);
    } else {
      await this.#restore(change, now);
    }
  }

  #skipEdited(): void {
    this.edited++;
  }

  async #moveBack(change: Change, from: string, now: Entry): Promise<void> {
    const { side, path } = change;
    const tree = this.trees[side];
    if (!isAsLeft(change, now)) return this.#skipEdited();
    // An undo brought this file back from versions.
    const batch = batchOf(from);
    if (batch !== undefined) {
      const isKept = await tree.entryAt(`${VERSIONS}/${batch}`);
      return this.#moveToVersions(change, now, isKept ? batch : undefined);
    }
    // Where case is folded, the old spelling finds the file itself.
    const isFree = from.toLowerCase() === path.toLowerCase() || !(await tree.entryAt(from));
    if (!isFree || !(await this.#makeFolders(side, parentPath(from)))) return this.#skipEdited();
    this.#move(side, path, from, now);
  }

  /** Takes back a copy or a deletion. */
  async #restore(change: Change, now: Entry | null): Promise<void> {
    const { action, side, path, batch } = change;
    const keptAt = batch === undefined ? undefined : versionPath(batch, path);
    const version = keptAt === undefined ? null : await this.trees[side].entryAt(keptAt);
    if (now && (action === 'delete' || !isAsLeft(change, now))) {
      // Without its version, the file has been put back already, by an undo that was interrupted.
      if (keptAt === undefined || version) this.#skipEdited();
    } else if (keptAt === undefined) {
      if (now) await this.#moveToVersions(change, now);
    } else if (!version) {
      const message = msg('sync.undo.versionGone', { path: this.#locations[side].describe(path) });
      this.#add(change, { action: 'problem', error: problem('not-found', message) });
    } else {
      if (now) await this.#moveToVersions(change, now);
      if (await this.#makeFolders(side, parentPath(path))) this.#move(side, keptAt, path, version);
      else this.#skipEdited();
    }
  }

  async #moveToVersions(change: Change, entry: Entry, wanted = this.#batch): Promise<void> {
    const { side, path } = change;
    const tree = this.trees[side];
    // A run that was resumed may have written one path twice.
    const batch = (await tree.isFree(versionPath(wanted, path)))
      ? wanted
      : (this.#batch = newBatch(this.#tag));
    const other = this.#locations[otherSide(side)];
    const twin = await other
      .stat(path, this.#signal)
      .catch(() => (this.#signal.throwIfAborted(), null));
    const isCopied =
      twin && (isCopyOf(entry, twin, other) || isCopyOf(twin, entry, this.#locations[side]));
    if (!isCopied && change.reason !== 'both-changed') this.unmatched.push({ side, path, entry });
    this.#add(change, { action: 'delete', batch }, entry);
    tree.set(path, null);
    tree.set(versionPath(batch, path), entry);
  }

  #move(side: Side, from: string, path: string, entry: Entry): void {
    this.#add({ side, path }, { action: 'move', from, made: madeOf(entry) }, entry);
    this.trees[side].set(from, null);
    // The move changes its ctime.
    this.trees[side].set(path, { ...entry, revision: undefined });
  }

  /** Returns false if a file is in the way. */
  async #makeFolders(side: Side, path: string): Promise<boolean> {
    const entry = await this.trees[side].entryAt(path);
    if (entry || path === '') return entry?.kind === 'folder';
    if (!(await this.#makeFolders(side, parentPath(path)))) return false;
    this.#makeFolder(side, path);
    return true;
  }

  #makeFolder(side: Side, path: string, made?: Change['made']): void {
    this.#add({ side, path }, { action: 'make-folder', made });
    this.trees[side].set(path, {
      name: lastName(path),
      kind: 'folder',
      size: 0,
      mtimeMs: 0,
      ...made,
    });
  }

  #add(
    { side, path }: Pick<Change, 'side' | 'path'>,
    details: Pick<Change, 'action'> & Partial<Change>,
    entry?: Entry,
  ): void {
    this.steps.push({
      intent: { side, path, reason: 'undone', ...details },
      ...(entry && { entry }),
    });
  }
}
