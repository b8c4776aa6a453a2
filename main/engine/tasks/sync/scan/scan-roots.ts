import { SluiceError } from '../../../../../shared/errors.ts';
import { both, SIDES, type Both, type Side, type SyncSetup } from '../../../../../shared/sync.ts';
import type { TimeoutOptions } from '../../../backends/open.ts';
import type { Services } from '../../../core/services.ts';
import { filterOf, type Filter } from '../plan/filter.ts';
import { onBothSides, openRoot, type Root } from '../roots.ts';
import { namesIn } from '../safety/known-roots.ts';
import { mountPointsIn } from '../safety/mounts.ts';
import { RootGuard, type GuardedRoot } from '../safety/root-guard.ts';
import { EMPTY_FOLDER, type PackedFolder } from './packed-listing.ts';
import { scanSide, type Scan } from './scan.ts';
import type { Scope } from './scope.ts';

const SAMPLE_NAMES = 5;

export interface ScannedRoot extends GuardedRoot {
  scan: Scan;
  /** The listing of the root itself. */
  top: PackedFolder;
  /** It did not exist before this run. */
  isNew: boolean;
}

export interface ScannedRoots {
  roots: Both<ScannedRoot>;
  filter: Filter;
  guard: RootGuard;
  hidesDotNames: boolean;
}

/** Scans both sides at once, and confirms that neither was disconnected meanwhile. */
export async function scanRoots(
  setup: SyncSetup,
  scope: Scope | undefined,
  services: Services,
  request: TimeoutOptions & { signal: AbortSignal },
): Promise<ScannedRoots> {
  const opened = await onBothSides(request.signal, (side, signal) =>
    openRoot(setup[side], services, signal, request),
  );
  // What a server never lists would look deleted.
  const hidesDotNames = SIDES.some((side) => opened[side].location.capabilities.hidesDotNames);
  const exclude = hidesDotNames ? [...setup.exclude, '.*'] : setup.exclude;
  const filter = await filterOf({ ...setup, exclude }, services.home);
  let threads = 1;
  async function scanOf(side: Side, signal: AbortSignal): Promise<Scan> {
    const { location, entry } = opened[side];
    const options = { filter, scope, threads: () => threads };
    const scan =
      entry?.kind === 'folder' && (await scanSide(location, options, services.workers, signal));
    // A side that is done leaves its worker to the other.
    if (!scope) threads = SIDES.length;
    return scan || new Map();
  }
  // Starting a second worker would cost more than the whole of an incremental scan.
  const takesTurns = scope && SIDES.every((side) => opened[side].location.localRoot !== undefined);
  const scans = takesTurns
    ? { left: await scanOf('left', request.signal), right: await scanOf('right', request.signal) }
    : await onBothSides(request.signal, scanOf);
  const roots = both((side) => withScan(opened[side], scans[side]));
  const guard = new RootGuard(Object.values(roots));
  await guard.check(request.signal);
  return { roots, filter, guard, hidesDotNames };
}

function withScan(root: Root, scan: Scan): ScannedRoot {
  const top = scan.get('') ?? EMPTY_FOLDER;
  if ('code' in top) throw SluiceError.from(top);
  const sampleNames: string[] = [];
  for (const name of namesIn(top)) if (sampleNames.push(name) === SAMPLE_NAMES) break;
  return { ...root, scan, top, sampleNames, mountPoints: mountPointsIn(scan), isNew: !root.entry };
}
