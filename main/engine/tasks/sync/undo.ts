import { SluiceError } from '../../../../shared/errors.ts';
import { both, SIDES, type Both, type Side } from '../../../../shared/sync.ts';
import { runSteps } from '../../../base/async/time-slice.ts';
import { openLocation } from '../../backends/open.ts';
import { lastName, parentPath } from '../../backends/paths.ts';
import type { Entry } from '../../backends/location.ts';
import type { Services } from '../../core/services.ts';
import type { Journal } from './apply/journal.ts';
import { newBatch, SideWriter, versionPath } from './apply/side-writer.ts';
import { asFileError } from './file-error.ts';
import { keyMaker } from './plan/names.ts';
import { readMarker } from './roots.ts';
import { BaselineEdits } from './store/baseline.ts';
import type { FolderPair } from './store/folder-pairs.ts';
import { Runs, type Done, type StoredRun } from './store/runs.ts';
import type { SyncContext } from './spec.ts';

const CHANGES_PER_PAGE = 2000;

type Outcome = 'undone' | 'edited' | 'nothing to undo';

/** Takes back what a run did, last change first. Returns how many edited files it left alone. */
export async function undoRun(
  runId: number,
  bond: FolderPair,
  journal: Journal,
  context: SyncContext,
  services: Services,
): Promise<number> {
  const { sql } = services.store;
  const { signal } = context;
  const runs = new Runs(sql);
  const run = runs.require(runId);
  const writers = await openWriters(run, bond, context, services);
  const keyOf = keyMaker(both(() => run));
  const agreed = new BaselineEdits(sql, bond, keyOf);
  let edited = 0;
  for (let end = runs.countChanges(runId); end > 0; end -= CHANGES_PER_PAGE) {
    const start = Math.max(0, end - CHANGES_PER_PAGE);
    const changes = runs.changes(runId, start, end - start).filter(({ error }) => !error);
    // Forgotten first: the next run must take none of this for the user's edits and deletions.
    for (const { action, path } of changes) {
      if (action === 'make-folder') agreed.forgetFolder(keyOf(path));
      else agreed.forget(keyOf(parentPath(path)), keyOf(lastName(path)));
    }
    await runSteps(agreed.store());
    await sql.durable();
    for (const change of changes.reverse()) {
      signal.throwIfAborted();
      const note = (done: Pick<Done, 'action'> & Partial<Done>): void =>
        journal.add({ side: change.side, path: change.path, reason: 'undone', ...done });
      try {
        if ((await takeBack(change, writers[change.side], note, signal)) === 'edited') edited++;
      } catch (error) {
        signal.throwIfAborted();
        note({ action: 'problem', error: asFileError(error) });
      }
    }
  }
  for (const side of SIDES) await writers[side].location.settle();
  journal.throwIfAnyFailed();
  runs.save({ ...run, undone: true });
  return edited;
}

async function openWriters(
  run: StoredRun,
  bond: FolderPair,
  context: SyncContext,
  services: Services,
): Promise<Both<SideWriter>> {
  const batch = newBatch(bond.tag);
  const open = async (side: Side): Promise<SideWriter> => {
    const location = await openLocation(run[side], services, context);
    const marker = bond.roots[side]?.marker;
    if (marker && marker !== (await readMarker(location, context.signal))) {
      const message = `${run[side]} is missing, or is not the folder that was synced. Connect its disk, then retry.`;
      throw new SluiceError('root-changed', message);
    }
    return new SideWriter(location, bond.tag, batch, context.signal);
  };
  return { left: await open('left'), right: await open('right') };
}

function isAsLeft({ made }: Done, now: Entry): boolean {
  return (
    made?.size === now.size && made.mtimeMs === now.mtimeMs && made.linkTarget === now.linkTarget
  );
}

async function takeBack(
  change: Done,
  writer: SideWriter,
  note: (done: Pick<Done, 'action'> & Partial<Done>) => void,
  signal: AbortSignal,
): Promise<Outcome> {
  const { action, path, from, batch, stamp } = change;
  const { location } = writer;
  const now = await location.stat(path, signal);
  if (action === 'make-folder') {
    const [listing] = now?.kind === 'folder' ? await location.list([path], signal) : [];
    if (!Array.isArray(listing) || listing.length > 0) return 'nothing to undo';
    await writer.requireFolder(path);
    await location.remove(path, 'folder', signal);
    note({ action: 'remove-folder' });
  } else if (action === 'remove-folder') {
    if (now) return 'nothing to undo';
    await writer.makeFolders(path);
    if (stamp) await location.stampFolder(path, stamp, signal);
    note({ action: 'make-folder' });
  } else if (now && !isAsLeft(change, now)) {
    return 'edited';
  } else if (from !== undefined) {
    if (!now) return 'nothing to undo';
    await writer.requireFolder(parentPath(path));
    await writer.makeFolders(parentPath(from));
    if (!(await location.move(path, from, signal))) return 'edited';
    note({ action: 'move', from: path, path: from });
  } else if (stamp) {
    if (!now) return 'nothing to undo';
    await writer.requireFolder(parentPath(path));
    await location.stampFolder(path, stamp, signal);
    note({ action: 'stamp' });
  } else {
    const kept = batch === undefined ? undefined : versionPath(batch, path);
    if (kept !== undefined && !(await location.stat(kept, signal))) {
      const message = `${location.describe(path)} cannot be put back: its version is no longer kept.`;
      throw new SluiceError('not-found', message);
    }
    if (now) {
      await writer.retire(path, now);
      note({ action: 'delete', batch: writer.batch });
    }
    if (kept === undefined) return 'undone';
    await writer.makeFolders(parentPath(path));
    await writer.move(kept, path);
    note({ action: 'move', from: kept });
  }
  return 'undone';
}
