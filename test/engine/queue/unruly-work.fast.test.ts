import { expect, test } from 'vitest';
import type { TaskContext } from '../../../main/engine/queue/task-runner.ts';
import { named, scriptedQueue } from '../../support/scripted-queue.ts';

const never = () => new Promise<void>(() => undefined);

test('tasks can add tasks at a limit of 1, and "finished" waits for them', async () => {
  const { queue, events } = scriptedQueue(async (context) => {
    const { name } = context.task;
    if (name.length < 4) await context.add(named(`${name}a`, `${name}b`));
  });
  const finished = new Promise((resolve) => events.on('queue.finished', resolve));
  await queue.enqueuer.add(named('r'), { group: { name: 'tree' } });
  expect(await finished).toMatchObject({ counts: { done: 15, waiting: 0, running: 0 } });
  expect(queue.views.groups()).toMatchObject([{ counts: { done: 15 } }]);
});

test('work that ignores a cancel is cut off, and its slot is freed', async () => {
  let deaf: TaskContext | undefined;
  const { queue, states } = scriptedQueue(async (context) => {
    if (context.task.name === 'deaf') await ((deaf = context), never());
  });
  const { ids } = await queue.enqueuer.add(named('deaf', 'next'), {});
  await expect.poll(() => deaf).toBeDefined();
  await queue.controls.apply('cancel', { ids: ids.slice(0, 1) });
  await expect.poll(states).toEqual({ deaf: 'cancelled', next: 'done' });
  await expect(deaf?.save({ checkpoint: 'late' })).rejects.toThrow('stopped');
});

test('a quit ends even when work ignores it, and that work waits for the next start', async () => {
  const { queue, states } = scriptedQueue(never);
  await queue.enqueuer.add(named('deaf'), {});
  await expect.poll(states).toEqual({ deaf: 'running' });
  await queue.close();
  expect(states()).toEqual({ deaf: 'waiting' });
});

test('a runner that throws something unforeseen fails its own task alone', async () => {
  const { queue, states } = scriptedQueue(async ({ task }) => {
    if (task.name === 'broken') throw new TypeError('oops');
  });
  await queue.enqueuer.add(named('broken', 'next'), {});
  await expect.poll(states).toEqual({ broken: 'failed', next: 'done' });
});
