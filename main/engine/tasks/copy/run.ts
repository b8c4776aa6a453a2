import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { rootChanged } from '../../backends/local/root.ts';
import type { Entry, Location } from '../../backends/location.ts';
import { folderMissing, notFound } from '../../../base/fs/errors.ts';
import { adaptName, partTagOf } from '../../../base/fs/file-names.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { Transfer } from '../../transfer/tree/transfer.ts';
import { applyPlan } from './apply.ts';
import { CopyPlan } from './plan.ts';
import { report } from './report.ts';
import type { CopyCheckpoint, CopyContext } from './spec.ts';
import { arrangeVerification, requireExpected } from './verify.ts';

/** One run of a copy. It lists both sides anew, so it continues from wherever the last stopped. */
export async function runCopy(
  from: Location,
  to: Location,
  context: CopyContext,
  workers: WorkerPool,
): Promise<void> {
  const { task, signal, onConflict } = context;
  const { name, saveAs = name } = task.spec;
  const earlier = task.checkpoint;
  const mountPoints = new Set([...(task.spec.mountPoints ?? []), ...(earlier?.mountPoints ?? [])]);
  // An unplugged disk leaves an empty folder, which would be copied as empty, or be filled.
  const requireMounted = async (): Promise<void> => {
    if (mountPoints.size === 0) return;
    const lost = await workers.quick('findUnmounted', [...mountPoints]);
    if (lost !== undefined) throw rootChanged(lost);
  };
  await requireMounted();
  const entry = await statSource(from, context);
  if (!(await to.stat('', signal))) throw folderMissing(task.dir);
  await Promise.all([from.localRoot !== undefined && from.probe?.(signal), to.probe?.(signal)]);

  const staged = new Map(earlier?.staged);
  const saveStaged = (): Promise<void> => {
    if (entry.kind === 'file')
      context.resumable =
        from.capabilities.ranges && [...staged.values()].every(({ resume }) => resume !== null);
    return context.save({ checkpoint: { ...checkpoint, staged: [...staged] } });
  };
  const isDownload = entry.kind === 'file' && from.localRoot === undefined;
  const transfer: Transfer = { from, to, context, workers, staged, saveStaged };
  transfer.keepsPartial = isDownload && to.localRoot !== undefined;
  const plan = new CopyPlan(transfer, {
    onConflict,
    isOwn: earlier?.isOwn ?? false,
    partTag: partTagOf(task),
    addedAt: task.createdAt,
  });
  const wanted = { ...entry, name: earlier?.name ?? adaptName(saveAs, to.capabilities) };
  const target = await plan.findTarget(name, wanted, '', (each) => claim(each, transfer, context));
  const isAdapted = !earlier && target.name === wanted.name && wanted.name !== saveAs;
  await plan.addTree(name, { ...entry, name: isAdapted ? saveAs : target.name }, target);
  for (const { location, path } of plan.mounts) {
    mountPoints.add(location.describe(path));
    await location.pinMount?.(path);
  }
  // From here on, the pins notice an unplugged disk.
  await requireMounted();
  const isOwn = target.found === null || (earlier?.name === target.name && earlier.isOwn);
  const checkpoint: Omit<CopyCheckpoint, 'staged'> = {
    name: target.name,
    isOwn,
    mountPoints: [...mountPoints],
  };
  await arrangeVerification(plan, target, transfer, context);

  const bytesToCopy = plan.jobs.reduce((sum, job) => sum + job.entry.size, 0);
  context.setProgress(plan.bytesThere, plan.bytesThere + bytesToCopy);
  await saveStaged();
  context.setPhase('transferring');
  await applyPlan(plan, transfer, isOwn);
  await from.checkRoot?.();
  report(plan, from, context, earlier !== null);
}

async function statSource(from: Location, { task, signal }: CopyContext): Promise<Entry> {
  const entry = await from.stat(task.spec.name, signal);
  const path = from.describe(task.spec.name);
  if (!entry) throw notFound(path);
  if (entry.problem) throw SluiceError.from(entry.problem);
  if (entry.kind === 'other') throw new SluiceError('unsupported', msg('copy.notAFile', { path }));
  requireExpected(entry, path, task.spec);
  return entry;
}

/** Returns what has the name now, or undefined if another task holds it in any spelling. */
async function claim(
  name: string,
  { to, workers }: Transfer,
  context: CopyContext,
): Promise<Entry | null | undefined> {
  if (!context.claimPath(to.describe(name))) return undefined;
  const found = await to.stat(name, context.signal);
  if (!found || to.localRoot === undefined || !to.capabilities.foldsCase)
    return found && { ...found, name };
  const spelling = await workers.quick('spellingOnDisk', to.describe(name));
  return context.claimPath(to.describe(spelling)) ? { ...found, name: spelling } : undefined;
}
