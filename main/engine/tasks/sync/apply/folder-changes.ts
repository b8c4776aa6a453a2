import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { targetChanged, type NewFolder } from '../../../backends/file-job.ts';
import type { FolderNode } from '../plan/steps.ts';
import type { PreparedPlan } from '../prepare-plan.ts';
import { asFileError } from '../safety/file-error.ts';
import { folderModeDiffers, folderModeFor } from '../safety/modes.ts';
import { madeOf, type Change, type FolderTime } from '../store/runs.ts';
import type { Batches } from './batches.ts';
import type { SideWriter } from './side-writer.ts';

/** Makes and removes the folders of a plan, and gives them their times and modes. */
export class FolderChanges {
  readonly #prepared: PreparedPlan;
  readonly #writers: Both<SideWriter>;
  readonly #signal: AbortSignal;
  readonly #making = both(() => new Map<FolderNode, Promise<void>>());
  readonly #touched = both(() => new Set<FolderNode>());
  readonly #newTimes: FolderTime[] = [];

  constructor(prepared: PreparedPlan, writers: Both<SideWriter>, signal: AbortSignal) {
    this.#prepared = prepared;
    this.#writers = writers;
    this.#signal = signal;
  }

  /**
   * A short listing can hide a folder, which an undo would then take for one that the run made.
   * If this fails, so does all that goes into the folder.
   */
  async requireAbsent(folder: FolderNode, side: Side): Promise<void> {
    const { location } = this.#writers[side];
    const path = folder.paths[side];
    if (!folder.parent?.[side] || this.#prepared.roots[side].isNew) return;
    const check = location.stat(path, this.#signal).then((entry) => {
      if (entry?.kind === 'folder') throw targetChanged(location.describe(path));
    });
    this.#making[side].set(folder, check);
    await check;
  }

  /** Parents must be asked for before their children, but need not be waited for. */
  make(folder: FolderNode, side: Side): Promise<void> {
    const making = (async () => {
      if (folder.parent) await this.require(folder.parent, side);
      const mode = folderModeFor(folder[otherSide(side)]);
      await this.#writers[side].location.makeFolder(folder.paths[side], this.#signal, mode);
      this.touch(folder, side);
    })();
    this.#making[side].set(folder, making);
    return making;
  }

  /** For a folder that a transfer makes together with its files. */
  makeLater(folder: FolderNode, side: Side): NewFolder {
    this.#making[side].set(folder, Promise.resolve());
    return { path: folder.paths[side], mode: folderModeFor(folder[otherSide(side)]) };
  }

  /** Fails as its making did, or if it is no longer a folder. */
  async require(folder: FolderNode, side: Side): Promise<void> {
    await this.#making[side].get(folder);
    await this.#writers[side].requireFolder(folder.paths[side]);
  }

  /** Returns false if something is still inside. Why is reported with that entry, or next time. */
  async remove(folder: FolderNode, side: Side): Promise<boolean> {
    const isRemoved = await this.#writers[side].removeEmptyFolder(folder.paths[side]);
    if (isRemoved) this.#touched[side].delete(folder);
    return isRemoved;
  }

  /** Call it before writing in a folder, which moves its time. */
  touch(folder: FolderNode, side: Side): void {
    if (this.#touched[side].has(folder)) return;
    this.#touched[side].add(folder);
    const entry = folder[side];
    if (entry) this.#newTimes.push([side, folder.paths[side], entry.mtimeMs]);
  }

  /** The times of the folders that have been touched since the last call, as the scan found them. */
  takeTimes(): FolderTime[] {
    return this.#newTimes.splice(0);
  }

  /** A mirror's folders all become as the source's. In the other modes, only new ones do. */
  async stampAll(batches: Batches, atOnce: number): Promise<void> {
    const { plan, rules } = this.#prepared;
    for (const side of SIDES) {
      const writer = this.#writers[side];
      if (!writer.location.capabilities.setsTimes) continue;
      const isMirror = rules.mode === 'mirror' && side === 'right';
      if (isMirror) {
        // The root holds `.sluice/`, which may just have been made.
        if (this.#touched[side].size > 0) this.touch(plan.root, side);
        for (const folder of plan.foldersToStamp) this.touch(folder, side);
      }
      const folders = [...this.#touched[side]].filter(
        (folder) => folder[otherSide(side)] && (isMirror || this.#making[side].has(folder)),
      );
      if (folders.length === 0) continue;
      writer.recheckFolders();
      await batches.run({
        intents: folders.flatMap((folder) => this.#modeChange(folder, side) ?? []),
        folderTimes: this.takeTimes(),
        work: () => forEachLimited(folders, atOnce, (folder) => this.#stamp(folder, side)),
      });
    }
  }

  /** A new mode for an old folder is a change that the history shows. A new time is not. */
  #modeChange(folder: FolderNode, side: Side): Change | undefined {
    const [source, target] = [folder[otherSide(side)], folder[side]];
    const isNewRoot = !folder.parent && this.#prepared.roots[side].isNew;
    if (!source || !target || isNewRoot || !folderModeDiffers(source, target)) return undefined;
    const stamp = { mtimeMs: target.mtimeMs, mode: target.mode };
    const made = { ...madeOf(source), mode: folderModeFor(source) };
    return { action: 'stamp', side, path: folder.paths[side], reason: 'differs', made, stamp };
  }

  async #stamp(folder: FolderNode, side: Side): Promise<void> {
    this.#signal.throwIfAborted();
    const source = folder[otherSide(side)];
    const from = this.#writers[otherSide(side)].location;
    const stamp = {
      mtimeMs: source?.mtimeMs || Date.now(),
      mode: folderModeFor(source),
      source: from.localRoot && from.describe(folder.paths[otherSide(side)]),
    };
    try {
      await this.require(folder, side);
      await this.#writers[side].location.stampFolder(folder.paths[side], stamp, this.#signal);
    } catch (error) {
      // A folder's time is not worth failing a run for.
      asFileError(error);
    }
  }
}
