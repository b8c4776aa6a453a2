import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { NamedQueue } from '../../../../shared/settings.ts';
import { Sandbox } from '../../../support/cli.ts';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, seededBytes, sha256, sha256Of } from '../../../support/files.ts';
import { named, scriptedQueue } from '../../../support/scripted-queue.ts';
import { serveFiles } from '../../../support/served-files.ts';

const FILM = seededBytes(8 * MIB);
const NIGHT: NamedQueue = {
  name: 'Night',
  maxTasks: 5,
  hours: [{ days: ['mon'], from: '23:00', to: '07:00' }],
};
const realNow = Date.now;
const local = (time: string) => new Date(time).getTime();

/** The wall clock jumps and runs on, while timers notice nothing, as in a sleep. */
function setClock(time: string): void {
  const shift = local(time) - realNow();
  vi.spyOn(Date, 'now').mockImplementation(() => realNow() + shift);
}

beforeEach(() => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  setClock('2026-01-12T12:00');
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test('a queue waits for its hours, holds up no other, and starts by itself', async () => {
  const { url } = await serveFiles({ a: 'a', b: 'b' });
  const sluice = await TestEngine.start({ queues: [NIGHT], maxTasks: 1 });
  const id = await sluice.addOne(`${url}/a`, { queue: 'Night' });
  expect(await sluice.download(`${url}/b`)).toMatchObject({ state: 'done' });
  expect((await sluice.task(id)).waitingFor).toEqual({
    type: 'queue-hours',
    queue: 'Night',
    opensAt: local('2026-01-12T23:00'),
  });

  setClock('2026-01-12T22:59:59');
  await sluice.restart();
  const task = await sluice.ended(id);
  expect(task.state).toBe('done');
  expect(task.finishedAt).toBeGreaterThanOrEqual(local('2026-01-12T23:00'));
});

test('a task stops when its hours end, and finishes right a week later', async () => {
  const { url } = await serveFiles({ film: FILM });
  setClock('2026-01-13T06:00');
  const sluice = await TestEngine.start({ queues: [NIGHT], speedLimit: 32 * KIB });
  const id = await sluice.addOne(`${url}/film`, { queue: 'Night' });
  await sluice.until(id, ({ bytes }) => bytes > 0);

  setClock('2026-01-13T06:59:59.800');
  await sluice.call('queue.checkClock', {});
  const stopped = await sluice.until(id, ({ state }) => state === 'waiting');
  expect(stopped.waitingFor).toMatchObject({ opensAt: local('2026-01-19T23:00') });
  expect(stopped.bytes).toBeGreaterThan(0);

  await sluice.set({ speedLimit: 0 });
  setClock('2026-01-20T03:00');
  await sluice.call('queue.checkClock', {});
  expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(FILM));
});

test.each(['2026-01-13T12:00', '2026-01-12T12:00'])(
  'an idle engine notices that it is %s when it is given work',
  async (time) => {
    const { url } = await serveFiles({ a: 'a' });
    setClock('2026-01-13T01:00');
    const sluice = await TestEngine.start({ queues: [NIGHT] });
    setClock(time);
    const id = await sluice.addOne(`${url}/a`, { queue: 'Night' });
    expect((await sluice.task(id)).waitingFor?.type).toBe('queue-hours');
  },
);

test('an idle engine sets no timer for its timetable', async () => {
  const { queue, store } = scriptedQueue(async () => undefined);
  store.settings.update({ queues: [NIGHT] });
  const timers = vi.spyOn(globalThis, 'setTimeout');
  const longWaits = () => timers.mock.calls.filter(([, ms = 0]) => ms >= 10_000);
  queue.limitsChanged();
  await store.sql.durable();
  expect(longWaits()).toEqual([]);
  await queue.enqueuer.add(named('a'), { queue: 'Night' });
  expect(longWaits()).toHaveLength(1);
});

test('waking just before the hours does not miss their start', async () => {
  const { queue, store, states } = scriptedQueue(async () => undefined);
  store.settings.update({ queues: [NIGHT] });
  queue.limitsChanged();
  await queue.enqueuer.add(named('a'), { queue: 'Night' });
  vi.useFakeTimers({
    toFake: ['setTimeout', 'Date'],
    now: local('2026-01-12T22:59:58'),
    shouldClearNativeTimers: true,
  });
  queue.limitsChanged();
  await vi.advanceTimersByTimeAsync(1999);
  expect(states()).toEqual({ a: 'waiting' });
  await vi.advanceTimersByTimeAsync(1);
  expect(states()).toEqual({ a: 'done' });
});

test('the timetable and slow mode hold a download back until both are lifted', async () => {
  const { url } = await serveFiles({ film: FILM });
  const sluice = await TestEngine.start({ slowMode: true, slowSpeedLimit: 100 });
  const id = await sluice.addOne(`${url}/film`);
  const expectToCrawl = async () => {
    const { bytes: before } = await sluice.task(id);
    const task = await sluice.until(id, ({ bytes }) => bytes > before + 20);
    expect(task.bytes).toBeLessThan(MIB);
  };
  await expectToCrawl();
  await sluice.set({
    slowMode: false,
    timetable: [{ days: ['mon'], from: '09:00', to: '00:00', speedLimit: 100 }],
  });
  await expectToCrawl();

  setClock('2026-01-12T23:59:59.800');
  await sluice.call('queue.checkClock', {});
  expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(FILM));
});

test("a queue's speed limit and slots follow a task that is moved while it runs", async () => {
  const { url } = await serveFiles({ a: FILM, b: FILM, c: FILM });
  const sluice = await TestEngine.start({
    queues: [{ name: 'Slow', maxTasks: 1, speedLimit: 100 }],
  });
  const [first = 0, second = 0] = await sluice.add([`${url}/a`, `${url}/b`], { queue: 'Slow' });
  await sluice.until(first, ({ bytes }) => bytes > 0);
  expect(await sluice.download(`${url}/c`)).toMatchObject({ state: 'done' });
  expect(await sluice.task(first)).toMatchObject({ state: 'running' });
  expect((await sluice.task(second)).waitingFor).toEqual({ type: 'queue-limit', queue: 'Slow' });

  await sluice.call('tasks.update', { selection: { ids: [first] }, changes: { queue: 'default' } });
  expect(await sluice.ended(first)).toMatchObject({ state: 'done' });
  expect(await sluice.task(second)).toMatchObject({ state: 'running' });
});

test('a command says that it waits for the hours, and goes on when they are lifted', async () => {
  vi.restoreAllMocks();
  const sandbox = await Sandbox.create();
  const days = [new Date(Date.now() + 3 * 86_400_000).toDateString().slice(0, 3).toLowerCase()];
  const queues = [{ ...NIGHT, hours: [{ days, from: '04:30', to: '05:00' }] }];
  expect(await sandbox.run('settings', 'queues', JSON.stringify(queues))).toMatchObject({
    status: 0,
  });
  const get = sandbox.start(['get', '--queue', 'Night', sandbox.serve('a.bin')]);
  await expect.poll(() => get.output.stderr).toMatch(/"Night" is outside its hours.* at 04:30/);
  await sandbox.run('settings', 'queues', '[]');
  expect(await get.ended).toMatchObject({ status: 0 });
  sandbox.expectOnly('a.bin');
});
