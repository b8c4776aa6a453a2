import type { Entry, Location } from '../../../backends/location.ts';
import { childPath, lastName, parentPath } from '../../../backends/paths.ts';

/** One side as it will be after the steps that have been planned so far. It only reads the disk. */
export class PlannedTree {
  readonly #location: Location;
  readonly #signal: AbortSignal;
  /** By folder and name. Null is an entry that will be gone. */
  readonly #planned = new Map<string, Map<string, Entry | null>>();
  readonly #foldersOnDisk = new Map<string, Entry | null>();
  /** The folders that hold a planned entry, at any depth. */
  readonly #parents = new Set<string>();
  readonly #newFolders = new Set<string>();

  constructor(location: Location, signal: AbortSignal) {
    this.#location = location;
    this.#signal = signal;
  }

  /** It never looks through a link that has taken a folder's place. */
  async entryAt(path: string): Promise<Entry | null> {
    const folder = parentPath(path);
    const planned = this.#planned.get(folder)?.get(lastName(path));
    if (planned !== undefined) return planned;
    if (
      path !== '' &&
      ((await this.entryAt(folder))?.kind !== 'folder' || this.#newFolders.has(folder))
    )
      return null;
    const known = this.#foldersOnDisk.get(path);
    if (known !== undefined) return known;
    const entry = await this.#location.stat(path, this.#signal);
    // A missing folder is asked for again with each entry inside it.
    if (entry?.kind !== 'file') this.#foldersOnDisk.set(path, entry);
    return entry;
  }

  /** Whether a file can be put at this path, once the missing folders above it have been made. */
  async isFree(path: string): Promise<boolean> {
    if (this.#parents.has(path) || (await this.entryAt(path))) return false;
    for (let folder = parentPath(path); folder !== ''; folder = parentPath(folder))
      if (((await this.entryAt(folder))?.kind ?? 'folder') !== 'folder') return false;
    return true;
  }

  set(path: string, entry: Entry | null): void {
    const folder = parentPath(path);
    const names = this.#planned.get(folder) ?? new Map<string, Entry | null>();
    this.#planned.set(folder, names.set(lastName(path), entry));
    if (entry?.kind === 'folder') this.#newFolders.add(path);
    for (let up = folder; entry && up !== ''; up = parentPath(up)) this.#parents.add(up);
  }

  /** The folder as it is on disk now, unless it is one that will be made. */
  async existingFolder(path: string): Promise<Entry | undefined> {
    await this.entryAt(path);
    const entry = this.#foldersOnDisk.get(path);
    return entry?.kind === 'folder' ? entry : undefined;
  }

  async isEmpty(folder: string): Promise<boolean> {
    const [listing] = this.#newFolders.has(folder)
      ? [[]]
      : await this.#location.list([folder], this.#signal);
    if (!Array.isArray(listing)) return false;
    const names = [
      ...listing.map(({ name }) => name),
      ...(this.#planned.get(folder)?.keys() ?? []),
    ];
    for (const name of names) if (await this.entryAt(childPath(folder, name))) return false;
    return true;
  }
}
