import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import type { RootFacts } from '../store/folder-pairs.ts';
import type { Change } from '../store/runs.ts';
import { asFileError } from './file-error.ts';

/** The disks that the last sync found mounted inside a side, as they are now. It needs no scan. */
export class InnerDisks {
  /** By path. */
  readonly present = new Map<string, Entry>();

  readonly #location: Location;
  readonly #missing: string[] = [];

  private constructor(location: Location) {
    this.#location = location;
  }

  static async find(location: Location, root: RootFacts | null, signal: AbortSignal) {
    const disks = new InnerDisks(location);
    for (const { path } of root?.mounts ?? []) {
      const entry = await location.stat(path, signal).catch((error: unknown) => {
        asFileError(error);
      });
      if (entry?.mountPoint) disks.present.set(path, entry);
      else disks.#missing.push(path);
    }
    return disks;
  }

  /** The mount point of the missing disk that a change was made on, if any. */
  missingFor({ path, from = path }: Change): string | undefined {
    return this.#missing.find((mount) =>
      [path, from].some((each) => `${each}/`.startsWith(`${mount}/`)),
    );
  }

  requireFor(change: Change): void {
    const mount = this.missingFor(change);
    if (mount === undefined) return;
    const folder = this.#location.describe(mount);
    throw new SluiceError('root-changed', msg('sync.root.unavailable', { folder }));
  }
}
