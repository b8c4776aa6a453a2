import type { SyncHandlers } from '../../../shared/api/sync.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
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
import { SideWriter } from '../tasks/sync/apply/side-writer.ts';
import { locateFolderPair } from '../tasks/sync/identity.ts';
import { newBatch } from '../tasks/sync/sluice-folder.ts';
import { acceptFolders, openRoot } from '../tasks/sync/roots.ts';
import { ensureFolderPair, findFolderPair } from '../tasks/sync/store/folder-pairs.ts';
import { conflictsOf, dropConflict } from '../tasks/sync/store/conflicts.ts';
import { Runs } from '../tasks/sync/store/runs.ts';
import { modeOfRemovedFolder } from '../tasks/sync/versions/removed-folders.ts';
import { listVersions, restoreVersion } from '../tasks/sync/versions/versions.ts';

type RecoveryCall = 'sync.conflicts' | 'sync.resolve' | 'sync.versions' | 'sync.restore';

/** Conflicts and versions. To the next run, what these calls change is an edit like any other. */
export function recoveryCalls(
  services: Services,
  signal: AbortSignal,
): Pick<SyncHandlers, RecoveryCall> {
  const { sql } = services.store;
  let listed: { key: string; versions: WeakRef<FileVersion[]> } | undefined;

  async function accept({ left, right }: Both<string>): Promise<Both<string>> {
    const { accepted } = await acceptFolders({ left, right }, services);
    await locateFolderPair(accepted, services, signal);
    return accepted;
  }

  async function writerFor(folders: Both<string>, side: Side): Promise<SideWriter> {
    const { tag, roots } = ensureFolderPair(sql, folders);
    const folder = folders[side];
    const { location, entry, marker } = await openRoot(folder, services, signal);
    if (!entry || marker !== (roots[side]?.marker ?? marker))
      throw new SluiceError('root-changed', msg('sync.root.unavailable', { folder }));
    return new SideWriter(location, tag, newBatch(tag), signal);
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
      const pair = findFolderPair(sql, await accept(named));
      return (pair ? conflictsOf(sql, pair) : []).map(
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
        if (!conflict) throw new SluiceError('unknown-item', msg('sync.unknownConflict', { id }));
        const { holder, paths, copyPaths } = conflict;
        // Both are opened first, so that a missing side does not leave the conflict half settled.
        const sides = keep === 'both' ? [] : SIDES;
        const writers = await Promise.all(sides.map((side) => writerFor(folders, side)));
        for (const [index, side] of sides.entries()) {
          const writer = writers[index] as SideWriter;
          const { location } = writer;
          const [named, copy] = [paths[side], copyPaths[side]];
          const [kept, dropped] = keep === holder ? [named, copy] : [copy, named];
          // Where the chosen edit is gone, the other is all that is left.
          if (!(await location.stat(kept, signal))) continue;
          const entry = await location.stat(dropped, signal);
          if (entry) await writer.moveToVersions(dropped, entry);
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
        const transfer: Transfer = {
          from: writer.location,
          to: writer.location,
          workers: services.workers,
          context: outsideQueue(signal),
          staged: new Map(),
          saveStaged: () => Promise.resolve(),
        };
        const pairId = ensureFolderPair(sql, folders).id;
        await restoreVersion({ batch, path }, writer, transfer, (folder) =>
          modeOfRemovedFolder(new Runs(sql), pairId, folders[side], folder),
        );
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
