import { basename, dirname, isAbsolute, join } from 'node:path';
import type { DownloadDescription, DownloadEdit } from '../../../../shared/api/download-edits.ts';
import { parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { PRIORITIES } from '../../../../shared/task.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import { traitsOf } from '../../../../shared/task-kinds.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { normalizeLink } from '../../../base/text/link-spelling.ts';
import { storeAccess, storeLinkLogins } from '../../credentials/extract-secrets.ts';
import { requireAbsolute, requireRelativeName } from '../../../base/fs/file-names.ts';
import { createFolder } from '../../../base/fs/folders.ts';
import type { Queue } from '../../queue/queue.ts';
import { unknownTask } from '../../queue/task-controls.ts';
import type { Services } from '../../core/services.ts';
import type { TaskPatch, TaskRecord } from '../../core/store/task-record.ts';
import type { DownloadCheckpoint } from '../http/spec.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';

type Download = TaskRecord<DownloadSpec, Partial<DownloadCheckpoint>>;

function taskOf(id: number, queue: Queue): TaskRecord {
  const task = queue.runs.record(id);
  if (!task) throw unknownTask(id);
  return task;
}

function isEditable(task: TaskRecord): task is Download {
  return traitsOf(task.kind).isEditable;
}

function editable(id: number, queue: Queue): Download {
  const task = taskOf(id, queue);
  if (!isEditable(task))
    throw new SluiceError('unsupported', msg('download.not-a-download', { id }));
  if (task.state === 'done')
    throw new SluiceError('unsupported', msg('download.already-done', { id }));
  return task;
}

export function describeDownload(id: number, queue: Queue): DownloadDescription | null {
  const task = taskOf(id, queue);
  if (!isEditable(task)) return null;
  const { urls, name, connections, checksum, lowestSpeed } = task.spec;
  return {
    urls: urls.map(withoutCredentials),
    name: name ?? null,
    connections: connections ?? null,
    checksum: checksum ?? task.checkpoint?.digest ?? null,
    lowestSpeed,
  };
}

export async function editDownload(
  id: number,
  changes: DownloadEdit,
  services: Services,
  queue: Queue,
): Promise<void> {
  const patch = await patchFor(editable(id, queue), changes, services);
  // A run reads its spec as it goes, so it must have ended before that changes.
  for (let run = queue.runs.get(id); run; run = queue.runs.get(id))
    await queue.runs.stop(run, 'requeue');
  queue.states.update(editable(id, queue), patch);
  await services.store.sql.durable();
}

async function patchFor(
  task: Download,
  changes: DownloadEdit,
  services: Services,
): Promise<TaskPatch> {
  const { urls, access, connections, checksum } = changes;
  const spec = { ...task.spec, connections: connections ?? task.spec.connections };
  const patch: TaskPatch = { spec, retryAt: 0 };
  spec.as = changes.as ?? spec.as;
  spec.lowestSpeed = changes.lowestSpeed ?? spec.lowestSpeed;
  if (checksum !== undefined)
    spec.checksum = checksum === null ? undefined : parseChecksum(checksum);

  const folder = changes.dir === undefined ? task.dir : requireAbsolute(changes.dir);
  const path =
    changes.name === undefined ? undefined : join(folder, requireRelativeName(changes.name));
  const [dir, name] = path === undefined ? [folder, spec.name] : [dirname(path), basename(path)];
  if (dir !== task.dir || name !== spec.name) {
    spec.name = name;
    Object.assign(patch, { dir, name: name ?? task.name, path: null });
  }

  if (urls) {
    Object.assign(spec, await storeLinkLogins(urls.map(normalizeLink), spec, services));
    const [first = ''] = spec.urls;
    Object.assign(patch, { source: withoutCredentials(first), host: new URL(first).host });
  }
  if (access) Object.assign(spec, await storeAccess(access, services));
  if (changes.dir !== undefined || dir !== task.dir) await createFolder(dir);
  return patch;
}

/** Returns the new task's id. */
export async function repeatTask(id: number, queue: Queue): Promise<number> {
  const task = taskOf(id, queue);
  const { kind, host, source, name, dir, spec, options } = task;
  if (!traitsOf(kind).isRepeatable)
    throw new SluiceError('unsupported', msg('download.repeat-sync'));
  if (isAbsolute(dir)) await createFolder(dir);
  const drafting = {
    items: [task],
    draft: () => ({ kind, host, source, name, dir, spec }),
    describe: () => source,
  };
  // What was chosen about the file that was there then says nothing about the one there now.
  const submission = {
    ...options,
    onConflict: 'rename' as const,
    queue: task.queue,
    priority: PRIORITIES[task.priority],
  };
  const { ids } = await queue.enqueuer.add(drafting, submission);
  return ids[0] as number;
}
