import { expect, test } from 'vitest';
import { Batches, describeOutcome } from '../../main/desktop/notifications/batches.ts';

type Ended = Parameters<Batches['add']>[0];

const done: Ended = {
  kind: 'download',
  state: 'done',
  name: 'a.zip',
  bytes: 100,
  error: null,
  createdAt: 1,
};
const error = { code: 'not-found', message: 'It is gone.', retryable: false } as const;
const failed: Ended = { ...done, state: 'failed', name: 'b.zip', error };

test.each<[Ended[], string | undefined, string | undefined]>([
  [[done], 'a.zip finished', '100 B'],
  [[done, done], '2 tasks finished', '200 B'],
  [[failed], 'b.zip failed', 'It is gone.'],
  [[failed, failed], '2 tasks failed', 'b.zip: It is gone.'],
  [[done, failed], '1 task finished, 1 failed', 'b.zip: It is gone.'],
  [
    [
      { ...failed, kind: 'sync' },
      { ...done, kind: 'sync' },
    ],
    'b.zip failed',
    'It is gone.',
  ],
  [
    [
      { ...done, state: 'paused' },
      { ...done, state: 'cancelled' },
    ],
    undefined,
    undefined,
  ],
])('ended tasks are summed up (%#)', (tasks, title, body) => {
  const batches = new Batches();
  for (const task of tasks) batches.add(task);
  const note = describeOutcome(batches.takeEnded([]));
  expect([note?.title, note?.body]).toEqual([title, body]);
});

test('a batch is held while one of its tasks is left, and another is not held with it', () => {
  const batches = new Batches();
  batches.add(done);
  batches.add({ ...failed, createdAt: 2 });
  expect(batches.takeEnded([done])).toMatchObject({ done: 0, failed: 1 });
  batches.add(done);
  expect(batches.takeEnded([])).toMatchObject({ done: 2, failed: 0 });
  expect(batches.isEmpty).toBe(true);
});
