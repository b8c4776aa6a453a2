import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { coalesce } from '../../renderer/bridge/coalesce.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function countedJob(job: () => Promise<void>) {
  const lifetime = new AbortController();
  const seen = { runs: 0, errors: [] as unknown[] };
  const trigger = coalesce(
    () => {
      seen.runs++;
      return job();
    },
    { gapMs: 50, signal: lifetime.signal, onError: (error) => seen.errors.push(error) },
  );
  return { trigger, seen, lifetime };
}

const slowJob = () => new Promise<void>((resolve) => setTimeout(resolve, 200));

test('a burst of changes causes one load at once and exactly one after it', async () => {
  const { trigger, seen } = countedJob(slowJob);
  for (let change = 0; change < 100; change++) trigger();
  expect(seen.runs).toBe(1);
  await vi.advanceTimersByTimeAsync(249);
  expect(seen.runs).toBe(1);
  await vi.runAllTimersAsync();
  expect(seen.runs).toBe(2);
});

test('a failed load is reported and does not stop the next', async () => {
  const failure = new Error('no answer');
  const { trigger, seen } = countedJob(() => Promise.reject(failure));
  trigger();
  trigger();
  await vi.runAllTimersAsync();
  expect(seen).toEqual({ runs: 2, errors: [failure, failure] });
});

test('nothing loads once its owner is gone', async () => {
  const { trigger, seen, lifetime } = countedJob(slowJob);
  trigger();
  trigger();
  lifetime.abort();
  await vi.runAllTimersAsync();
  expect(seen.runs).toBe(1);
});
