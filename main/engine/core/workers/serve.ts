import { parentPort, workerData } from 'node:worker_threads';
import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import {
  batched,
  type WorkerResponse,
  type WorkerRequest,
  type OperationTable,
} from './protocol.ts';

/** The worker's side of the pool. */
export function serveOperations(operations: OperationTable): void {
  const stopFlag = workerData as Int32Array;
  const answer = batched<WorkerResponse>((answers) => parentPort?.postMessage(answers));
  const checkStop = (): void => {
    if (Atomics.load(stopFlag, 0) !== 0) throw new SluiceError('internal', msg('worker.stopped'));
  };
  const perform = async ({ id, name, input }: WorkerRequest): Promise<void> => {
    try {
      const operation = operations[name];
      if (!operation) throw new Error(`There is no operation "${name}".`);
      answer({ id, value: await operation(input as never, checkStop) });
    } catch (error) {
      answer({ id, error: toErrorInfo(error) });
    }
  };
  parentPort?.on('message', (calls: WorkerRequest[]) => {
    for (const call of calls) void perform(call);
  });
}
