import { both, otherSide, type Both } from '../../../../../shared/sync.ts';
import { fitName } from '../../../../base/fs/file-names.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Entry } from '../../../backends/location.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import type { KeyOf } from '../plan/names.ts';
import { factsOf } from '../plan/rows.ts';
import { pathOn, type Step } from '../plan/steps.ts';
import type { ConflictRecord } from '../store/conflicts.ts';
import { madeOf, type Done } from '../store/runs.ts';
import type { SideWriter } from './side-writer.ts';

/** `report (conflict 2026-03-14 092653).txt`, after the time of the edit in this time zone. */
function conflictName({ name, mtimeMs }: Entry, attempt: number): string {
  const local = new Date(mtimeMs - new Date(mtimeMs).getTimezoneOffset() * 60_000);
  const time = local.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '');
  return fitName(name, ` (conflict ${time}${attempt > 1 ? ` ${attempt}` : ''})`);
}

/** Gives one edit a new name, and returns the copies that bring both edits to both sides. */
export async function keepBothEdits(
  step: Step,
  writers: Both<SideWriter>,
  keyOf: KeyOf,
  signal: AbortSignal,
): Promise<{ done: Partial<Done>; conflict: ConflictRecord; copies: Step[] }> {
  const { side, place } = step;
  const holder = otherSide(side);
  const writer = writers[side];
  const edits = step as Both<Entry>;
  const from = pathOn(step, side);
  await writer.requireUnchanged(from, edits[side]);
  let copyPaths: Both<string>;
  let attempt = 0;
  do {
    const name = conflictName(edits[side], ++attempt);
    copyPaths = both((each) => childPath(place.paths[each], name));
  } while (
    (await writers[holder].location.stat(copyPaths[holder], signal)) ??
    !(await writer.location.move(from, copyPaths[side], signal))
  );
  const moved = await writer.location.stat(copyPaths[side], signal);
  if (!moved) throw targetChanged(writer.location.describe(copyPaths[side]));

  const copy: Step = { ...step, action: 'copy', left: undefined, right: undefined };
  const copies = [{ ...copy, side: holder, key: keyOf(moved.name), [side]: moved }];
  // A folder comes over through steps of its own.
  if (edits[holder].kind !== 'folder') copies.push({ ...copy, [holder]: edits[holder] });
  return {
    done: { from, path: copyPaths[side], made: madeOf(moved) },
    conflict: {
      ...{ holder, copyPaths, foundAt: Date.now() },
      paths: both((each) => childPath(place.paths[each], edits[holder].name)),
      edits: both((each) => factsOf(edits[each])),
    },
    copies,
  };
}
