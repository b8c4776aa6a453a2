import type { Checksum } from '../../../../shared/checksum.ts';
import type { StagedProgress } from '../../backends/file-job.ts';
import type { TaskContext } from '../../queue/task-runner.ts';

/** Stored with the task: add fields, but never change what one means. */
export interface CopySpec {
  /** The address of the folder that holds the source. The task's `dir` receives the copy. */
  parent: string;
  /** Empty for a source on a server, where `parent` is the address of the source itself. */
  name: string;
  /** The copy's name, where that is not `name`. */
  saveAs?: string;
  /** What a download must turn out to be. */
  checksum?: Checksum | undefined;
  size?: number | undefined;
  /** Where the local disks of both sides were mounted when the task was added. */
  mountPoints?: string[];
}

/** Stored with the task, like the spec. */
export interface CopyCheckpoint {
  /** The copy's name inside the receiving folder. */
  name: string;
  /** Nothing had that name before, so what is there now was written by this task. */
  isOwn: boolean;
  /** Also those of the disks that were found inside either tree. */
  mountPoints?: string[];
  staged: [path: string, progress: StagedProgress][];
}

export type CopyContext = TaskContext<CopySpec, CopyCheckpoint>;
