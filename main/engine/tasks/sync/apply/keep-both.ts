import { both, otherSide, type Both } from '../../../../../shared/sync.ts';
import { fitName } from '../../../../base/fs/file-names.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import type { Entry } from '../../../backends/location.ts';
import { childPath, lastName } from '../../../backends/paths.ts';
import type { KeyOf } from '../plan/names.ts';
import { changeOf, factsOf } from '../plan/rows.ts';
import { pathOn, type Step } from '../plan/steps.ts';
import type { ConflictRecord } from '../store/conflicts.ts';
import { madeOf } from '../store/runs.ts';
import type { Operation } from './operations.ts';

/** `report (conflict 2026-03-14 092653).txt`, after the time of the edit in this time zone. */
function conflictName({ name, mtimeMs }: Entry, attempt: number): string {
  const local = new Date(mtimeMs - new Date(mtimeMs).getTimezoneOffset() * 60_000);
  const time = local.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '');
  return fitName(name, ` (conflict ${time}${attempt > 1 ? ` ${attempt}` : ''})`);
}

export interface ConflictHooks {
  keyOf: KeyOf;
  /** Called before the rename, so that a kill cannot leave a conflict unlisted. */
  record(conflict: ConflictRecord): void;
  /** Takes the copies that bring both edits to both sides. */
  addCopy(step: Step): void;
}

/** Resolves a conflict by giving one of the edits a new name. */
export function keepBothEdits(hooks: ConflictHooks): Operation {
  return {
    async intent(step, { writers, context: { signal } }) {
      const { side, folder } = step;
      const holder = otherSide(side);
      const edits = step as Both<Entry>;
      const pathsFor = (name: string) => both((each) => childPath(folder.paths[each], name));
      let copyPaths: Both<string>;
      let attempt = 0;
      do copyPaths = pathsFor(conflictName(edits[side], ++attempt));
      while (
        (await writers.left.location.stat(copyPaths.left, signal)) ??
        (await writers.right.location.stat(copyPaths.right, signal))
      );
      const paths = pathsFor(edits[holder].name);
      const facts = both((each) => factsOf(edits[each]));
      hooks.record({ holder, paths, copyPaths, edits: facts, foundAt: Date.now() });
      const from = pathOn(step, side);
      return { ...changeOf(step), from, path: copyPaths[side], made: madeOf(edits[side]) };
    },

    async perform(step, intent, { writers, context }) {
      const { side } = step;
      const holder = otherSide(side);
      const writer = writers[side];
      const edits = step as Both<Entry>;
      await writer.requireUnchanged(pathOn(step, side), edits[side]);
      await writer.move(pathOn(step, side), intent.path);
      const moved = await writer.location.stat(intent.path, context.signal);
      if (!moved) throw targetChanged(writer.location.describe(intent.path));

      const copy: Step = { ...step, action: 'copy', left: undefined, right: undefined };
      const key = hooks.keyOf(lastName(intent.path));
      hooks.addCopy({ ...copy, side: holder, key, [side]: moved, original: edits[holder] });
      // A folder comes over through steps of its own.
      if (edits[holder].kind !== 'folder')
        hooks.addCopy({ ...copy, [holder]: edits[holder], original: edits[side] });
      return { ...intent, made: madeOf(moved) };
    },
  };
}
