import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { isUnchanged, parentPath } from '../../../backends/paths.ts';
import { PARTIAL, versionPath, VERSIONS } from '../sluice-folder.ts';

const SHARED_FOLDERS = [SLUICE_FOLDER, VERSIONS, PARTIAL];

/** Changes one side without ever destroying a file: what has to go is moved to versions. */
export class SideWriter {
  readonly location: Location;
  readonly batch: string;
  /** Where files wait until they are whole. */
  readonly partialFolder: string;

  readonly #signal: AbortSignal;
  readonly #made = new Map<string, Promise<void>>();
  readonly #checked = new Map<string, Promise<void>>();
  readonly #partialPrefix = Date.now().toString(36);
  #partials = 0;

  constructor(location: Location, tag: string, batch: string, signal: AbortSignal) {
    this.location = location;
    this.batch = batch;
    this.partialFolder = `${PARTIAL}/${tag}`;
    this.#signal = signal;
  }

  /** Makes a folder and its parents. It fails rather than go through a link. */
  makeFolders(path: string): Promise<void> {
    return once(this.#made, path, async () => {
      const parent = parentPath(path);
      await this.makeFolders(parent);
      // Files from private folders stay private.
      const mode = parent === VERSIONS || parent === PARTIAL ? 0o700 : undefined;
      // `.sluice/` comes with the marker. Where it is missing, this is not the synced disk.
      if (path !== SLUICE_FOLDER) await this.location.makeFolder(path, this.#signal, mode);
      if (SHARED_FOLDERS.includes(path)) await this.location.shareFolder?.(path);
    });
  }

  /** Fails if the folder, or one above it, is no longer a folder: it might be a link. */
  requireFolder(path: string): Promise<void> {
    return once(this.#checked, path, async () => {
      await this.requireFolder(parentPath(path));
      if (!this.location.capabilities.links) return;
      if ((await this.location.stat(path, this.#signal))?.kind !== 'folder')
        throw targetChanged(this.location.describe(path));
    });
  }

  /** Drops what `requireFolder` has cached, since time has passed. */
  recheckFolders(): void {
    this.#checked.clear();
  }

  nextPartialPath(): string {
    return `${this.partialFolder}/${this.#partialPrefix}-${this.#partials++}`;
  }

  async requireUnchanged(path: string, entry: Entry | undefined): Promise<void> {
    await this.requireFolder(parentPath(path));
    if (!isUnchanged(entry ?? null, await this.location.stat(path, this.#signal)))
      throw targetChanged(this.location.describe(path));
  }

  async move(from: string, to: string): Promise<void> {
    await this.requireFolder(parentPath(to));
    if (await this.location.move(from, to, this.#signal)) return;
    const message = msg('sync.file.exists', { path: this.location.describe(to) });
    throw new SluiceError('destination-exists', message);
  }

  async moveToVersions(path: string, entry: Entry | undefined, batch = this.batch): Promise<void> {
    const kept = versionPath(batch, path);
    await this.makeFolders(parentPath(kept));
    await this.requireUnchanged(path, entry);
    await this.move(path, kept);
  }

  /** Returns false if something is still inside. */
  async removeEmptyFolder(path: string): Promise<boolean> {
    const { location } = this;
    await this.requireFolder(path);
    // Some servers remove a folder with all that it holds.
    const [listing] = location.localRoot ? [[]] : await location.list([path], this.#signal);
    if (!Array.isArray(listing) || listing.length > 0) return false;
    try {
      await location.remove(path, 'folder', this.#signal);
      return true;
    } catch (error) {
      if (error instanceof SluiceError && error.code === 'destination-exists') return false;
      throw error;
    }
  }
}

function once(
  started: Map<string, Promise<void>>,
  path: string,
  work: () => Promise<void>,
): Promise<void> {
  let promise = path === '' ? Promise.resolve() : started.get(path);
  if (!promise) started.set(path, (promise = work()));
  return promise;
}
