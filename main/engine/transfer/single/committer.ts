import type { WorkerPool } from '../../core/workers/pool.ts';
import type { inspectDestination, CommitRequest } from '../../../base/fs/commit.ts';

type Inspection = ReturnType<typeof inspectDestination>;

export interface Committer {
  inspect(names: Parameters<typeof inspectDestination>[0]): Inspection | Promise<Inspection>;
  publish(file: CommitRequest): Promise<boolean>;
}

export function committerFor(folder: string, workers: WorkerPool): Promise<Committer> {
  return Promise.resolve({
    inspect: (names) => workers.quick('inspectDestination', names, folder),
    publish: (file) => workers.quick('commitFile', file, folder),
  });
}
