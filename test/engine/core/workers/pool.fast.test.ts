import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerPool } from '../../../../main/engine/core/workers/pool.ts';
import { named, scriptedQueue } from '../../../support/scripted-queue.ts';
import type { operations } from './faulty-worker.ts';

function startPool() {
  const pool = new WorkerPool<typeof operations>({
    entry: new URL('faulty-worker.ts', import.meta.url),
  });
  onTestFinished(() => pool.close());
  return pool;
}

test.each(['spin', 'spinPolitely'] as const)(
  'a cancel ends the operation %s, and the pool goes on',
  async (name) => {
    const pool = startPool();
    const abort = new AbortController();
    const started = new Int32Array(new SharedArrayBuffer(4));
    const work = pool.run(name, started, abort.signal);
    await expect.poll(() => Atomics.load(started, 0)).toBe(1);
    abort.abort(new Error('cancelled'));
    await expect(work).rejects.toThrow('cancelled');
    expect(await pool.run('double', 2, new AbortController().signal)).toBe(4);
  },
);

test.each([
  [0, { state: 'failed', error: { code: 'worker-crashed' } }],
  [1, { state: 'done' }],
])(
  'with %i retries, a crashed worker fails or retries its task, and is replaced',
  async (retries, outcome) => {
    const pool = startPool();
    let runs = 0;
    const { queue } = scriptedQueue(
      async () => void (await pool.quick(runs++ === 0 ? 'crash' : 'double', 1)),
    );
    await queue.enqueuer.add(named('crashes', 'next'), { retry: { retries, waitMs: 0 } });
    await expect
      .poll(() => queue.views.list({}, 0, 2).tasks)
      .toMatchObject([outcome, { state: 'done' }]);
  },
);

test('an idle thread ends, unless it is kept warm', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const pool = startPool();
  const threadAfterAWait = () => {
    vi.advanceTimersByTime(60_000);
    return pool.run('threadId', undefined, new AbortController().signal);
  };
  const release = pool.keepWarm();
  const first = await threadAfterAWait();
  expect(await threadAfterAWait()).toBe(first);
  release();
  expect(await threadAfterAWait()).not.toBe(first);
});
