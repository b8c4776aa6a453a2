import { threadId } from 'node:worker_threads';
import type { CheckStop } from '../../../../main/base/async/abort.ts';
import { serveOperations } from '../../../../main/engine/core/workers/serve.ts';

export const operations = {
  double: (number: number) => number * 2,
  threadId: () => threadId,
  crash: () => process.exit(3),
  spin: (started: Int32Array) => {
    for (;;) Atomics.store(started, 0, 1);
  },
  spinPolitely: (started: Int32Array, checkStop: CheckStop) => {
    for (; ; checkStop()) Atomics.store(started, 0, 1);
  },
};

serveOperations(operations);
