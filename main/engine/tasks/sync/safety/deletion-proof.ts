import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { both, otherSide, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { filterInSteps, inGroups, runSteps } from '../../../../base/async/time-slice.ts';
import { nameKey, STRICTEST_NAMES } from '../../../../base/fs/name-rules.ts';
import type { Location } from '../../../backends/location.ts';
import { childPath, lastName, parentPath } from '../../../backends/paths.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import type { Scan } from '../scan/scan.ts';
import { asFileError, problem } from './file-error.ts';
import { namesIn } from './known-roots.ts';
import type { RootGuard } from './root-guard.ts';

const LOOKUPS_AT_ONCE = 8;
const LOOKUPS_PER_ROOT_CHECK = 2000;

interface ScannedSide {
  location: Location;
  scan: Scan;
}

/** A path that the scan did not find on a side, and the steps that depend on that. */
interface Absence {
  side: Side;
  path: string;
  isFolder: boolean;
  steps: Step[];
}

/**
 * Safety rule: deletion needs proof. A listing can be cut short, so each path is looked up directly
 * on the side that lost it, which is then confirmed to be the same side still. A deletion without
 * proof becomes a problem.
 */
export async function proveDeletions(
  steps: Step[],
  roots: Both<ScannedSide>,
  guard: RootGuard,
  signal: AbortSignal,
): Promise<void> {
  const isDeletion = ({ action }: Step): boolean =>
    action === 'delete' || action === 'remove-folder';
  const absences = absencesOf(await runSteps(filterInSteps(steps, isDeletion), signal));
  const isListed = both((side) => listedNames(roots[side].scan));
  for (const group of inGroups(absences, LOOKUPS_PER_ROOT_CHECK)) {
    await forEachLimited(group, LOOKUPS_AT_ONCE, async (absence) => {
      signal.throwIfAborted();
      const { side, path } = absence;
      const { location } = roots[side];
      const error = await disprove(absence, location, signal).catch(asFileError);
      if (!error || (location.capabilities.foldsCase !== false && isListed[side](path))) return;
      for (const step of absence.steps) step.action = 'none';
      // A folder's own step comes after those of its contents.
      Object.assign(absence.steps.at(-1) as Step, { action: 'problem', reason: undefined, error });
    });
    await guard.check(signal);
  }
}

/** One lookup of a missing folder proves the deletion of all that was in it. */
function absencesOf(deletions: Step[]): Absence[] {
  const byPath = both(() => new Map<string, Absence>());
  for (const step of deletions) {
    const side = otherSide(step.side);
    let missing: FolderNode | undefined = step.inner;
    for (let up = step.folder; up.parent && !up[side]; up = up.parent) missing = up;
    const path =
      missing?.paths[side] ??
      (step.lost ? childPath(step.folder.paths[side], step.lost.name) : pathOn(step, side));
    // A file and a folder of one name are never both missing from one side.
    const absence = byPath[side].get(path) ?? { side, path, isFolder: !!missing, steps: [] };
    absence.steps.push(step);
    byPath[side].set(path, absence);
  }
  return [...byPath.left.values(), ...byPath.right.values()];
}

/** A side that folds names answers a lookup with an entry that it has listed under another spelling. */
function listedNames(scan: Scan): (path: string) => boolean {
  const fold = (name: string): string => nameKey(name, { ...STRICTEST_NAMES, windowsNames: true });
  const byFolder = new Map<string, Map<string, string>>();
  return (path) => {
    const [folder, name] = [parentPath(path), lastName(path)];
    const listing = scan.get(folder);
    if (!listing || 'code' in listing) return false;
    if (!byFolder.has(folder))
      byFolder.set(folder, new Map(Array.from(namesIn(listing), (each) => [fold(each), each])));
    return (byFolder.get(folder)?.get(fold(name)) ?? name) !== name;
  };
}

async function disprove(
  { path, isFolder }: Absence,
  location: Location,
  signal: AbortSignal,
): Promise<ErrorInfo | undefined> {
  for (const spelling of new Set([path, path.normalize('NFC'), path.normalize('NFD')])) {
    const entry = await location.stat(spelling, signal);
    // A file that took a folder's name, or the reverse, is proof too.
    if (!entry || (entry.kind === 'folder') !== isFolder) continue;
    const message = msg('sync.file.notListed', { path: location.describe(spelling) });
    return problem('source-changed', message, true);
  }
  return undefined;
}
