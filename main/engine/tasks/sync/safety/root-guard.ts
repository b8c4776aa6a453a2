import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { Entry, Location } from '../../../backends/location.ts';
import type { Root } from '../roots.ts';
import { readMarker } from '../sluice-folder.ts';

export interface GuardedRoot extends Root {
  /** The disks that were mounted inside it, by path. */
  mountPoints?: ReadonlyMap<string, Entry>;
  /** A few names that it held, for a root that has neither a marker nor an id. */
  sampleNames?: string[];
}

/**
 * Safety rule: a root is checked throughout a run. After an unmount, the same path leads to another
 * disk, where every file looks deleted and every write is lost.
 */
export class RootGuard {
  readonly #roots: GuardedRoot[];

  /** It reads the roots at each check, so it follows a root that the run creates or marks. */
  constructor(roots: GuardedRoot[]) {
    this.#roots = roots;
  }

  /** Rejects with `root-changed` unless every root, and every disk inside one, is still there. */
  async check(signal: AbortSignal): Promise<void> {
    await Promise.all(
      this.#roots.map(async (root) => {
        await root.location.checkRoot?.();
        if (root.entry && !(await isSameRoot(root, signal))) throw rootLost(root.location);
      }),
    );
    await this.checkMounts(signal);
  }

  /** Cheap enough to run before every write. */
  async checkMounts(signal: AbortSignal): Promise<void> {
    for (const root of this.#roots) {
      for (const [path, { device }] of root.mountPoints ?? []) {
        const now = await root.location.stat(path, signal);
        if (!now?.mountPoint || now.device !== device) throw rootLost(root.location, path);
      }
    }
  }
}

async function isSameRoot(root: GuardedRoot, signal: AbortSignal): Promise<boolean> {
  const { location, entry, marker, sampleNames = [] } = root;
  if (marker !== null && marker !== (await readMarker(location, signal))) return false;
  if (location.checkRoot || (marker !== null && entry?.id === undefined)) return true;
  const now = await location.stat('', signal);
  if (now?.kind !== 'folder' || now.id !== entry?.id) return false;
  if (now.id !== undefined || sampleNames.length === 0) return true;
  for (const name of sampleNames) if (await location.stat(name, signal)) return true;
  return false;
}

export function rootLost(location: Location, path = ''): SluiceError {
  const message = msg('sync.root.lost', { folder: location.describe(path) });
  return new SluiceError('root-changed', message);
}
