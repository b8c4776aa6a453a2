import { expect, test } from 'vitest';
import { outcomes, Sandbox } from '../support/cli.ts';

test.for(['SIGINT', 'SIGTERM'] as const)(
  'pauses on %s, and the same command resumes',
  async (signal) => {
    const box = await Sandbox.create();
    const args = ['get', box.serveSlowly('slow.bin'), '-x1', '--json'];
    const first = box.start(args);
    await expect
      .poll(async () => (await box.run('list', '--json')).stdout)
      .toMatch(/"bytes":[1-9]/);
    const interrupted = await first.stop(signal);
    expect(interrupted.status).toBe(130);
    expect(outcomes(interrupted)).toMatchObject([{ id: 1, state: 'paused' }]);

    box.speedUp();
    expect(outcomes(await box.run(...args))).toMatchObject([{ id: 1, state: 'done' }]);
    box.expectOnly('slow.bin');
    await expect.poll(() => box.nginx.requests().at(-1)?.range).toMatch(/^bytes=[1-9]/);
  },
);

test.for([
  { action: 'pause', state: 'paused', left: ['slow.bin.sluice-part'] },
  { action: 'cancel', state: 'cancelled', left: [] },
  { action: 'remove', state: 'cancelled', left: [] },
])('ends a command whose task gets a $action from elsewhere', async ({ action, state, left }) => {
  const box = await Sandbox.create();
  const source = box.serveSlowly('slow.bin');
  const get = box.start(['get', source, '--json']);
  await box.untilStarted('slow.bin');
  expect(await box.run(action, '1')).toMatchObject({ status: 0 });
  const result = await get.ended;
  expect(result.status).toBe(1);
  expect(outcomes(result)).toMatchObject([{ id: 1, source, state }]);
  expect(box.files()).toEqual(left);
});

test.for(['SIGINT', 'SIGKILL'] as const)(
  'leaves a task stopped by %s alone until it is resumed',
  async (signal) => {
    const box = await Sandbox.create();
    const get = box.start(['get', box.serveSlowly('slow.bin')]);
    await box.untilStarted('slow.bin');
    await get.stop(signal);
    box.speedUp();

    expect(await box.run('get', box.serve('other.bin'))).toMatchObject({ status: 0 });
    expect(box.files()).toEqual(['other.bin', 'slow.bin.sluice-part']);
    expect(await box.run('resume', '1')).toMatchObject({ status: 0 });
    box.expectOnly('other.bin', 'slow.bin');
  },
);

test('pauses, lists and resumes all tasks', async () => {
  const box = await Sandbox.create();
  await box.run('get', box.serve('done.bin'), `${box.nginx.url}/late.bin`);
  const get = box.start(['get', box.serveSlowly('a.bin'), box.serveSlowly('b.bin'), '-j1']);
  await box.untilStarted('a.bin');
  const paused = await box.run('pause', 'all', '--json');
  expect(paused.status).toBe(0);
  expect(outcomes(paused).map(({ id, state }) => `${id} ${state}`)).toEqual([
    '3 paused',
    '4 paused',
  ]);
  await get.ended;
  expect((await box.run('ls')).stdout.match(/ paused /g)).toHaveLength(2);

  box.speedUp();
  expect(await box.run('resume', 'all')).toMatchObject({ status: 0 });
  box.expectOnly('a.bin', 'b.bin', 'done.bin');
  box.serve('late.bin');
  expect(await box.run('retry', 'all')).toMatchObject({ status: 0 });
  box.expectOnly('a.bin', 'b.bin', 'done.bin', 'late.bin');
  expect(await box.run('resume', 'all')).toMatchObject({
    status: 0,
    stderr: 'sluice: There are no tasks to resume.\n',
  });
});

test('says on Ctrl-C that a download without ranges will start again', async () => {
  const box = await Sandbox.create('max_ranges 0;');
  const get = box.start(['get', box.serveSlowly('slow.bin')]);
  await expect.poll(async () => (await box.tasks())[0]?.bytes).toBeGreaterThan(100_000);
  const { status, stderr } = await get.stop('SIGINT');
  expect(status).toBe(130);
  expect(stderr).toContain('slow.bin cannot be resumed, so it will start again');
  expect(stderr).not.toContain('to continue');
});

test('retries a failed task, and refuses what a task cannot do', async () => {
  const box = await Sandbox.create();
  await box.run('get', `${box.nginx.url}/late.bin`);
  expect((await box.run('list', '--state', 'failed')).stdout).toMatch(/^ +1 +failed .*late\.bin/m);
  expect(await box.run('retry', '1')).toMatchObject({ status: 1 });
  box.serve('late.bin');
  expect(await box.run('retry', '1')).toMatchObject({ status: 0 });

  expect(await box.run('cancel', '1')).toMatchObject({ status: 1 });
  expect(await box.run('remove', '1', '2')).toMatchObject({ status: 1 });
  expect(await box.tasks()).toHaveLength(1);
  expect(await box.run('remove', '1')).toMatchObject({ status: 0 });
  expect(await box.tasks()).toEqual([]);
  box.expectOnly('late.bin');
});

test('keeps a changed setting, and refuses a wrong one', async () => {
  const box = await Sandbox.create();
  await box.run('settings', 'speedLimit', '2M');
  await box.run('settings', 'retry.retries', '9');
  expect(await box.run('settings', 'retry.retries', '1.5')).toMatchObject({ status: 2 });
  expect(await box.run('settings', 'colour', 'red')).toMatchObject({ status: 2 });
  expect(JSON.parse((await box.run('settings', '--json')).stdout)).toMatchObject({
    speedLimit: 2 * 1024 * 1024,
    retry: { retries: 9 },
  });
});

test("says why it waits while a server's queue is paused", async () => {
  const box = await Sandbox.create();
  await box.run('settings', 'queuePaused', 'true');
  await box.startServe();
  const get = box.start(['get', box.serve('a.bin')]);
  await expect.poll(() => get.output.stderr).toContain('The queue is paused');
  await box.run('settings', 'queuePaused', 'false');
  expect(await get.ended).toMatchObject({ status: 0 });
});

test('start runs a waiting task although the queue is paused', async () => {
  const box = await Sandbox.create();
  await box.run('settings', 'queuePaused', 'true');
  await box.startServe();
  const get = box.start(['get', box.serve('a.bin')]);
  await expect.poll(() => get.output.stderr).toContain('The queue is paused');
  expect(await box.run('start', '1')).toMatchObject({ status: 0 });
  expect(await get.ended).toMatchObject({ status: 0 });
  box.expectOnly('a.bin');
});
