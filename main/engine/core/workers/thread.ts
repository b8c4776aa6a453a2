import { Worker } from 'node:worker_threads';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import { deferred, type Deferred } from '../../../base/async/abort.ts';
import { batched, type WorkerResponse, type WorkerRequest } from './protocol.ts';

/** One worker thread. When it dies, for whatever reason, every open call is rejected. */
export class Thread {
  alive = true;

  readonly #worker: Worker;
  readonly #stopFlag = new Int32Array(new SharedArrayBuffer(4));
  readonly #open = new Map<number, Deferred<unknown>>();
  readonly #send = batched<WorkerRequest>((calls) => this.#worker.postMessage(calls));
  #lastId = 0;

  constructor(entry: URL) {
    this.#worker = new Worker(entry, { workerData: this.#stopFlag, execArgv: [] });
    this.#worker.on('message', (answers: WorkerResponse[]) =>
      answers.forEach((answer) => this.#settle(answer)),
    );
    this.#worker.on('error', (error) =>
      this.#died(msg('worker.crashed', { detail: messageOf(error) })),
    );
    this.#worker.on('exit', (code) => this.#died(msg('worker.exited', { code })));
  }

  get busy(): boolean {
    return this.#open.size > 0;
  }

  call(name: string, input: unknown): Promise<unknown> {
    const id = ++this.#lastId;
    const answer = deferred<unknown>();
    this.#open.set(id, answer);
    this.#send({ id, name, input });
    return answer.promise;
  }

  /** Shared memory reaches a worker that is too busy to read messages. */
  setStopping(stopping: boolean): void {
    Atomics.store(this.#stopFlag, 0, Number(stopping));
  }

  /** Open calls are rejected at once, though a thread stuck in the kernel takes longer to end. */
  async kill(): Promise<void> {
    this.#died(msg('worker.killed'));
    await this.#worker.terminate();
  }

  #settle(answer: WorkerResponse): void {
    const call = this.#open.get(answer.id);
    this.#open.delete(answer.id);
    if ('error' in answer) call?.reject(SluiceError.from(answer.error));
    else call?.resolve(answer.value);
  }

  #died(message: Message): void {
    this.alive = false;
    for (const call of this.#open.values()) {
      call.reject(
        new SluiceError('worker-crashed', message, {
          retryable: true,
        }),
      );
    }
    this.#open.clear();
  }
}
