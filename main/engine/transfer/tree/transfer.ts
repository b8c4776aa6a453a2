import type { TaskContext } from '../../queue/task-runner.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { Location } from '../../backends/location.ts';
import type { StagedProgress } from '../../backends/file-job.ts';

/** What the jobs of one run from one location to another share. */
export interface Transfer {
  from: Location;
  to: Location;
  context: Pick<TaskContext, 'signal' | 'throttle' | 'addBytes' | 'setProgress'> & {
    task: Pick<TaskContext['task'], 'bytes' | 'totalBytes'>;
  };
  workers: WorkerPool;
  /** By target path. The transfer keeps it up to date; `saveStaged` stores it with the task. */
  staged: Map<string, StagedProgress>;
  saveStaged(): Promise<void>;
  /** A file that fills the disk keeps its partial file, as a download does. */
  keepsPartial?: boolean;
  /** Runs before each batch or large file is written. If it rejects, the transfer ends. */
  beforeWrite?: (() => Promise<void>) | undefined;
}
