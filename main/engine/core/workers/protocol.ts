import type { ErrorInfo } from '../../../../shared/errors.ts';
import type { CheckStop } from '../../../base/async/abort.ts';

export type OperationTable = Record<string, (input: never, checkStop: CheckStop) => unknown>;

export interface WorkerRequest {
  id: number;
  name: string;
  input: unknown;
}

export type WorkerResponse = { id: number; value: unknown } | { id: number; error: ErrorInfo };

/** Gathers the messages of one turn into one, since each message costs a thread switch. */
export function batched<Message>(send: (messages: Message[]) => void): (message: Message) => void {
  let pending: Message[] = [];
  return (message) => {
    if (pending.push(message) > 1) return;
    setImmediate(() => {
      const messages = pending;
      pending = [];
      send(messages);
    });
  };
}
