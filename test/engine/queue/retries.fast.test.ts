import { describe, expect, test } from 'vitest';
import { decideRetry } from '../../../main/engine/queue/scheduling/retry-policy.ts';
import { TestEngine } from '../../support/engine.ts';
import { KIB, seededBytes, sha256, sha256Of } from '../../support/files.ts';
import { file, startScripted } from '../../support/scripted-server.ts';
import { byTier } from '../../support/tier.ts';

const retry = { backoff: 'fixed', retries: 2, waitMs: 1 } as const;

describe('the policy', () => {
  const error = { code: 'network', message: '', retryable: true } as const;
  const waits = (backoff: 'fixed' | 'exponential', random: number) =>
    [0, 1, 2, 3].map(
      (earlierFailures) =>
        decideRetry(
          { backoff, retries: 3, waitMs: 100 },
          { error, earlierFailures, madeProgress: false },
          () => random,
        ).waitMs,
    );

  test('waits the same each time when fixed', () => {
    expect(waits('fixed', 0.7)).toEqual([100, 100, 100, null]);
  });

  test('doubles the wait, with jitter, when exponential', () => {
    expect(waits('exponential', 0)).toEqual([100, 200, 400, null]);
    expect(waits('exponential', 0.5)).toEqual([125, 250, 500, null]);
  });
});

test.each([
  [500, 3],
  [404, 1],
])('HTTP %i is tried %i times', async (status, tries) => {
  const sluice = await TestEngine.start({ retry });
  const server = await startScripted((_, response) => response.writeHead(status).end());
  expect(await sluice.download(`${server.url}/a`)).toMatchObject({
    state: 'failed',
    failures: tries,
  });
  expect(server.requests).toHaveLength(tries);
});

test('progress starts the count again', async () => {
  const content = seededBytes(900 * KIB);
  const sluice = await TestEngine.start({ retry });
  const server = await startScripted(
    file(content, { headers: { etag: '"1"' }, cutAfter: 50 * KIB }),
  );
  const task = await sluice.download(`${server.url}/a`);
  expect(sha256Of(task.path)).toBe(sha256(content));
});

test('a task in back-off holds no slot, and says when it goes on', async () => {
  const sluice = await TestEngine.start({ maxTasks: 1, retry: { ...retry, waitMs: 3_600_000 } });
  const { url } = await startScripted((request, response) =>
    response.writeHead(request.url === '/bad' ? 500 : 200).end(),
  );
  const [bad = 0, good = 0] = await sluice.add([`${url}/bad`, `${url}/good`]);
  expect(await sluice.ended(good)).toMatchObject({ state: 'done' });
  expect(await sluice.task(bad)).toMatchObject({
    waitingFor: { type: 'retry' },
    error: { code: 'http-status' },
  });
});

test('a long list of links at a limit of 10, a tenth of which hang, drains with only those timed out', async () => {
  const count = byTier({ usual: 200, extended: 1000 });
  const sluice = await TestEngine.start({ maxTasks: 10, stallTimeoutMs: 1000 });
  const { url } = await startScripted((request, response) => {
    const index = Number(request.url?.slice(1));
    if (index % 10 !== 0) response.end('whole');
    else if (index % 20 === 0) response.writeHead(200).write('half');
  });
  await sluice.add(Array.from({ length: count }, (_, index) => `${url}/${index}`));
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({
    done: count * 0.9,
    failed: count / 10,
    cancelled: 0,
  });
  const failed = await sluice.tasks({ states: ['failed'] });
  expect(new Set(failed.map(({ error }) => error?.code))).toEqual(new Set(['timeout']));
});
