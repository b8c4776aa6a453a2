import { hasCode } from '../../../../../shared/errors.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { asFileError } from '../file-error.ts';
import type { FolderNode } from '../plan/steps.ts';
import type { PreparedPlan } from '../prepare-plan.ts';
import type { SideWriter } from './side-writer.ts';

/** Makes, removes and stamps the folders of a plan. */
export class FolderChanges {
  readonly #survey: PreparedPlan;
  readonly #writers: Both<SideWriter>;
  readonly #signal: AbortSignal;
  readonly #making = both(() => new Map<FolderNode, Promise<void>>());
  readonly #touched = both(() => new Set<FolderNode>());

  constructor(survey: PreparedPlan, writers: Both<SideWriter>, signal: AbortSignal) {
    this.#survey = survey;
    this.#writers = writers;
    this.#signal = signal;
  }

  /** Parents must be asked for before their children, but need not be waited for. */
  make(place: FolderNode, side: Side): Promise<void> {
    const making = (async () => {
      if (place.parent) await this.require(place.parent, side);
      await this.#writers[side].location.makeFolder(place.paths[side], this.#signal);
      this.touch(place, side);
      // A private folder must not be open to others while it fills.
      const { mode = 0o755 } = place[otherSide(side)] ?? {};
      if ((mode & 0o055) !== 0o055) await this.#stamp(place, side);
    })();
    this.#making[side].set(place, making);
    return making;
  }

  /** Fails as its making did, or if it is no longer a folder. */
  async require(place: FolderNode, side: Side): Promise<void> {
    await this.#making[side].get(place);
    await this.#writers[side].requireFolder(place.paths[side]);
  }

  /** Returns false if something is still inside. Why is reported with that entry, or next time. */
  async remove(place: FolderNode, side: Side): Promise<boolean> {
    const { location } = this.#writers[side];
    const path = place.paths[side];
    await this.require(place, side);
    // Some servers remove a folder with all that it holds.
    const [listing] = location.localRoot ? [[]] : await location.list([path], this.#signal);
    if (!Array.isArray(listing) || listing.length > 0) return false;
    try {
      await location.remove(path, 'folder', this.#signal);
    } catch (error) {
      if (hasCode(error, 'destination-exists')) return false;
      throw error;
    }
    this.#touched[side].delete(place);
    return true;
  }

  /** Writing in a folder moves its time. */
  touch(place: FolderNode, side: Side): void {
    this.#touched[side].add(place);
  }

  /** A mirror's folders are all as the source's. In the other modes, only new ones are. */
  async stampAll(misstamped: FolderNode[], atOnce: number): Promise<void> {
    const { plan, rules } = this.#survey;
    for (const side of SIDES) {
      const touched = this.#touched[side];
      const isMirror = rules.mode === 'mirror' && side === 'right';
      // The root holds `.sluice/`, which may just have been made.
      const places = isMirror
        ? new Set([...misstamped, ...touched, ...(touched.size > 0 ? [plan.root] : [])])
        : [...touched].filter((place) => this.#making[side].has(place));
      this.#writers[side].recheckFolders();
      await forEachLimited(places, atOnce, async (place) => {
        this.#signal.throwIfAborted();
        // A folder's time is not worth failing a run for.
        await this.require(place, side)
          .then(() => this.#stamp(place, side))
          .catch(asFileError);
      });
    }
  }

  async #stamp(place: FolderNode, side: Side): Promise<void> {
    const model = place[otherSide(side)];
    const { location } = this.#writers[side];
    if (!model || !location.capabilities.setsTimes) return;
    // Later runs must be able to write in it.
    const mode = model.mode === undefined ? undefined : model.mode | 0o700;
    const stamp = { mtimeMs: model.mtimeMs || Date.now(), mode };
    await location.stampFolder(place.paths[side], stamp, this.#signal);
  }
}
