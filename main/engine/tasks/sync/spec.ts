import type { RunOptions } from '../../../../shared/api/sync.ts';
import type { Both, SyncSetup } from '../../../../shared/sync.ts';
import type { StagedProgress } from '../../backends/file-job.ts';
import type { TaskContext } from '../../queue/task-runner.ts';

// Stored with the task: add fields, but never change what one means.

export interface RunSpec {
  folders: SyncSetup;
  options: RunOptions;
  pairId?: number | undefined;
  /** When the options were given. A task may run again long after that. */
  requestedAt?: number | undefined;
}

export interface UndoSpec {
  folders: Both<string>;
  undoes: number;
}

export type SyncSpec = RunSpec | UndoSpec;

export interface SyncCheckpoint {
  /** Large files on their way to each side. */
  staged: Both<[path: string, progress: StagedProgress][]>;
}

export type SyncContext = TaskContext<SyncSpec, SyncCheckpoint>;
