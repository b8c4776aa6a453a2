import { SluiceError } from '../../../../../shared/errors.ts';
import { childPath, isUnchanged, parentPath } from '../../../backends/paths.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import { OWN_FOLDER } from '../scan/packed-listing.ts';

export const VERSIONS = `${OWN_FOLDER}/versions`;
const PARTIAL = `${OWN_FOLDER}/partial`;
const BATCH_NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)-(\w+)$/;

let lastBatchAt = 0;

/** Names the folder for the versions that one run keeps. */
export function newBatch(tag: string): string {
  lastBatchAt = Math.max(Date.now(), lastBatchAt + 1);
  return `${new Date(lastBatchAt).toISOString().replaceAll(':', '-')}-${tag}`;
}

export function readBatch(name: string): { keptAt: number; tag: string } | undefined {
  const [, hour, minute, second, tag] = BATCH_NAME.exec(name) ?? [];
  const keptAt = Date.parse(`${hour}:${minute}:${second}`);
  return tag === undefined || Number.isNaN(keptAt) ? undefined : { keptAt, tag };
}

export function versionPath(batch: string, path: string): string {
  return `${VERSIONS}/${batch}/${path}`;
}

/** Changes one side without ever destroying a file: what has to go is moved to versions. */
export class SideWriter {
  readonly location: Location;
  readonly batch: string;
  /** Where files wait until they are whole. */
  readonly partialFolder: string;

  readonly #signal: AbortSignal;
  readonly #made = new Map<string, Promise<void>>();
  readonly #checked = new Map<string, Promise<void>>();
  readonly #partPrefix = Date.now().toString(36);
  #parts = 0;

  constructor(location: Location, tag: string, batch: string, signal: AbortSignal) {
    this.location = location;
    this.batch = batch;
    this.partialFolder = `${PARTIAL}/${tag}`;
    this.#signal = signal;
  }

  /** Makes a folder and its parents. It fails rather than go through a link. */
  makeFolders(path: string): Promise<void> {
    return once(this.#made, path, async () => {
      await this.makeFolders(parentPath(path));
      await this.location.makeFolder(path, this.#signal);
      // Files from private folders stay private.
      if ([VERSIONS, PARTIAL].includes(parentPath(path)) && this.location.capabilities.links)
        await this.location.stampFolder(path, { mtimeMs: Date.now(), mode: 0o700 }, this.#signal);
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

  /** Has folders looked at again, since time has passed. */
  recheckFolders(): void {
    this.#checked.clear();
  }

  nextPart(): string {
    return `${this.partialFolder}/${this.#partPrefix}-${this.#parts++}`;
  }

  makeRoomForVersions(folder: string): Promise<void> {
    const batchFolder = childPath(VERSIONS, this.batch);
    return this.makeFolders(folder === '' ? batchFolder : childPath(batchFolder, folder));
  }

  keepingPlace(path: string): string {
    return versionPath(this.batch, path);
  }

  async requireUnchanged(path: string, entry: Entry | undefined): Promise<void> {
    await this.requireFolder(parentPath(path));
    if (!isUnchanged(entry ?? null, await this.location.stat(path, this.#signal)))
      throw targetChanged(this.location.describe(path));
  }

  async move(from: string, to: string): Promise<void> {
    await this.requireFolder(parentPath(to));
    if (await this.location.move(from, to, this.#signal)) return;
    const message = `Something else is already at ${this.location.describe(to)}.`;
    throw new SluiceError('destination-exists', message);
  }

  async retire(path: string, entry: Entry | undefined): Promise<void> {
    await this.makeRoomForVersions(parentPath(path));
    await this.requireUnchanged(path, entry);
    await this.move(path, this.keepingPlace(path));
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
