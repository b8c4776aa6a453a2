import { both, otherSide } from '../../../../../shared/sync.ts';
import { targetChanged } from '../../../backends/file-job.ts';
import type { Entry } from '../../../backends/location.ts';
import { changeOf } from '../plan/rows.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { fileModeFor } from '../safety/modes.ts';
import { madeOf, type Change } from '../store/runs.ts';
import type { RunParts } from './run-parts.ts';

/** One kind of step other than a copy. */
export interface Operation {
  /** What the step is going to do, with all that an undo needs to know. It changes nothing. */
  intent(step: Step, parts: RunParts): Change | Promise<Change>;
  /** Returns what it did, if anything. */
  perform(step: Step, intent: Change, parts: RunParts): Promise<Change | undefined>;
}

export const deleteFile: Operation = {
  intent: (step, { writers }) => ({ ...changeOf(step), batch: writers[step.side].batch }),
  async perform(step, intent, { writers, baseline }) {
    await writers[step.side].moveToVersions(intent.path, step[step.side]);
    baseline.forget(step);
    return intent;
  },
};

export const makeFolder: Operation = {
  async intent(step, { folders }) {
    await folders.requireAbsent(step.inner as FolderNode, step.side);
    return changeOf(step);
  },
  async perform(step, intent, { folders, baseline }) {
    const inner = step.inner as FolderNode;
    await folders.make(inner, step.side);
    baseline.recordFolder(inner.key);
    return intent;
  },
};

export const removeFolder: Operation = {
  intent(step, { folders }) {
    folders.touch(step.inner as FolderNode, step.side);
    const { mtimeMs, mode } = step[step.side] as Entry;
    return { ...changeOf(step), stamp: { mtimeMs, mode } };
  },
  async perform(step, intent, { folders, baseline }) {
    const inner = step.inner as FolderNode;
    if (!(await folders.remove(inner, step.side))) return undefined;
    baseline.forgetFolder(inner.key);
    return intent;
  },
};

export const moveFile: Operation = {
  intent(step, { folders }) {
    const origin = step.origin as Step;
    folders.touch(origin.folder, step.side);
    return { ...changeOf(step), made: madeOf(origin[step.side] as Entry) };
  },
  async perform(step, intent, parts) {
    const { side } = step;
    const origin = step.origin as Step;
    const writer = parts.writers[side];
    await writer.requireUnchanged(pathOn(origin, side), origin[side]);
    await writer.move(pathOn(origin, side), intent.path);
    parts.baseline.forget(origin);
    return { ...intent, made: madeOf(await recordInPlace(step, parts)) };
  },
};

export const stampFile: Operation = {
  intent(step) {
    const [source, target] = [step[otherSide(step.side)], step[step.side]] as [Entry, Entry];
    const made = { ...madeOf(source), mode: fileModeFor(source, target) };
    return { ...changeOf(step), made, stamp: { mtimeMs: target.mtimeMs, mode: target.mode } };
  },
  async perform(step, intent, parts) {
    const writer = parts.writers[step.side];
    const { mtimeMs, mode } = intent.made as Entry;
    await writer.requireUnchanged(intent.path, step[step.side]);
    await writer.location.stampFolder(intent.path, { mtimeMs, mode }, parts.context.signal);
    const now = await recordInPlace(step, parts);
    return { ...intent, made: { ...madeOf(now), mode: now.mode } };
  },
};

/** Records a file that was changed without being copied. */
async function recordInPlace(step: Step, { writers, baseline, context }: RunParts): Promise<Entry> {
  const { side } = step;
  const { location } = writers[side];
  const source = step[otherSide(side)] as Entry;
  const now = await location.stat(pathOn(step, side), context.signal);
  if (!now) throw targetChanged(location.describe(pathOn(step, side)));
  if (now.size === source.size)
    baseline.record(
      step,
      both((each) => (each === side ? now : source)),
    );
  return now;
}
