import type { SyncHandlers } from '../../../shared/api/sync.ts';
import { SluiceError } from '../../../shared/errors.ts';
import {
  SIDES,
  type Both,
  type FileVersion,
  type Side,
  type SyncConflict,
} from '../../../shared/sync.ts';
import { ignore } from '../../base/async/abort.ts';
import { openLocation } from '../backends/open.ts';
import type { Transfer } from '../transfer/tree/transfer.ts';
import type { Services } from '../core/services.ts';
import { createPairLocks } from '../tasks/sync/pair-lock.ts';
import { newBatch, SideWriter } from '../tasks/sync/apply/side-writer.ts';
import { acceptFolders } from '../tasks/sync/roots.ts';
import { ensureFolderPair, findFolderPair } from '../tasks/sync/store/folder-pairs.ts';
import { conflictsOf, dropConflict } from '../tasks/sync/store/conflicts.ts';
import { listVersions, restoreVersion } from '../tasks/sync/versions.ts';

type RecoveryCall = 'sync.conflicts' | 'sync.resolve' | 'sync.versions' | 'sync.restore';

/** Conflicts and versions. To the next run, what these calls change is an edit like any other. */
export function recoveryCalls(
  services: Services,
  signal: AbortSignal,
): Pick<SyncHandlers, RecoveryCall> {
  const { sql } = services.store;
  let listed: { key: string; versions: WeakRef<FileVersion[]> } | undefined;
  const accept = async ({ left, right }: Both<string>): Promise<Both<string>> =>
    (await acceptFolders({ left, right }, services)).accepted;

  async function writerFor(folders: Both<string>, side: Side): Promise<SideWriter> {
    const { tag } = ensureFolderPair(sql, folders);
    return new SideWriter(await openLocation(folders[side], services), tag, newBatch(tag), signal);
  }

  async function change(folders: Both<string>, work: () => Promise<void>): Promise<void> {
    await services.shared(createPairLocks).exclusively(folders, signal, work);
    await sql.durable();
    services.events.emit('sync.changed', {});
  }

  async function versionsOf(folders: Both<string>, search: string): Promise<FileVersion[]> {
    const found = await Promise.all(
      SIDES.map(async (side) =>
        listVersions(side, await openLocation(folders[side], services), search, signal),
      ),
    );
    return found.flat().sort((a, b) => b.keptAt - a.keptAt);
  }

  return {
    'sync.conflicts': async (named) => {
      const bond = findFolderPair(sql, await accept(named));
      return (bond ? conflictsOf(sql, bond) : []).map(
        ({ paths, copyPaths, ...rest }): SyncConflict => ({
          ...rest,
          path: paths.left,
          copyPath: copyPaths.left,
        }),
      );
    },

    'sync.resolve': async ({ id, keep, ...named }) => {
      const folders = await accept(named);
      await change(folders, async () => {
        const conflict = conflictsOf(sql, ensureFolderPair(sql, folders)).find(
          (each) => each.id === id,
        );
        if (!conflict) throw new SluiceError('unknown-item', `There is no conflict ${id}.`);
        const { holder, paths, copyPaths } = conflict;
        for (const side of keep === 'both' ? [] : SIDES) {
          const writer = await writerFor(folders, side);
          const { location } = writer;
          if (!(await location.stat('', signal)))
            throw new SluiceError('root-changed', `${folders[side]} is missing. Connect its disk.`);
          const [named, copy] = [paths[side], copyPaths[side]];
          const [kept, dropped] = keep === holder ? [named, copy] : [copy, named];
          // Where the chosen edit is gone, the other is all that is left.
          if (!(await location.stat(kept, signal))) continue;
          const entry = await location.stat(dropped, signal);
          if (entry) await writer.retire(dropped, entry);
          if (kept === copy) await writer.move(copy, named);
          await location.settle();
        }
        dropConflict(sql, id);
      });
    },

    'sync.versions': async ({ search, offset, limit, ...named }) => {
      const folders = await accept(named);
      const key = JSON.stringify([folders, search]);
      // Later pages come from the listing that the first one made.
      const held = offset > 0 && listed?.key === key ? listed.versions.deref() : undefined;
      const versions = held ?? (await versionsOf(folders, search));
      listed = { key, versions: new WeakRef(versions) };
      return { total: versions.length, versions: versions.slice(offset, offset + limit) };
    },

    'sync.restore': async ({ side, batch, path, ...named }) => {
      const folders = await accept(named);
      await change(folders, async () => {
        const writer = await writerFor(folders, side);
        await restoreVersion({ batch, path }, writer, {
          from: writer.location,
          to: writer.location,
          workers: services.workers,
          context: outsideQueue(signal),
          staged: new Map(),
          saveStaged: () => Promise.resolve(),
        });
      });
    },
  };
}

/** A restore stays on its side and is waited for, so it has no limit and reports no progress. */
function outsideQueue(signal: AbortSignal): Transfer['context'] {
  return {
    signal,
    throttle: {
      limited: false,
      tryTake: (bytes) => bytes,
      take: (bytes) => Promise.resolve(bytes),
    },
    addBytes: ignore,
    setProgress: ignore,
    task: { bytes: 0, totalBytes: null },
  };
}
