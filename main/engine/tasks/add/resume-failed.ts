import { basename } from 'node:path';
import type { ConflictPolicy } from '../../../../shared/task.ts';
import type { Store } from '../../core/store/store.ts';
import type { TaskRecord } from '../../core/store/task-record.ts';
import type { TaskStates } from '../../queue/task-states.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import type { HasPlacement } from '../../transfer/single/placement.ts';

type Download = TaskRecord<DownloadSpec, Partial<HasPlacement>>;

/** Whether the new task could itself have chosen the failed one's destination. */
function hasSameDestination(added: Download, failed: Download, fallback: ConflictPolicy): boolean {
  const placement = failed.checkpoint?.placement;
  if (!placement || failed.path === null) return false;
  const policy = added.options.onConflict ?? fallback;
  if (placement.replacesCtimeMs !== null && policy !== 'replace') return false;
  if (basename(placement.path) === added.name) return true;
  // The server named the file, or its name was taken and got a number.
  return added.spec.name === failed.spec.name && policy === (failed.options.onConflict ?? fallback);
}

/**
 * Moves the partial file of a failed download of the same link to a task that has not started.
 * The failed task stays listed, and removing it no longer deletes the file.
 */
export function adoptFailedDownload(id: number, store: Store, states: TaskStates): void {
  const added = store.tasks.get(id) as Download | undefined;
  if (added?.checkpoint !== null) return;
  const failed = store.sql
    .column<number>(
      `SELECT id FROM tasks INDEXED BY tasksByState
       WHERE state = 'failed' AND checkpoint IS NOT NULL AND kind = ? AND dir = ?
         AND (source = ? OR spec ->> '$.urls[0]' = ?) ORDER BY bytes DESC`,
      added.kind,
      added.dir,
      added.source,
      added.source,
    )
    .map((failedId) => store.tasks.get(failedId) as Download)
    .find((task) => hasSameDestination(added, task, store.settings.current.onConflict));
  if (!failed) return;
  const { checkpoint, path, bytes, peakBytes, totalBytes } = failed;
  states.update(added, { checkpoint, path, bytes, peakBytes, totalBytes });
  store.segments.replace(added.id, store.segments.of(failed.id));
  states.update(failed, { checkpoint: null, path: null, bytes: 0, peakBytes: 0 });
  store.segments.replace(failed.id, []);
}
