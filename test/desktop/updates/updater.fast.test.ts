import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { unreachable } from '../../../main/desktop/updates/feed.ts';
import { refusal, type Manifest } from '../../../main/desktop/updates/manifest.ts';
import { Updater, type UpdateSource } from '../../../main/desktop/updates/updater.ts';
import { ignore, unlessAborted } from '../../../main/base/async/abort.ts';

const HOUR_MS = 3_600_000;
const STABLE = { updateChannel: 'stable', checkForUpdates: true } as const;
const BETA = { ...STABLE, updateChannel: 'beta' } as const;
const offer = (version: string) => ({ version, notes: '' }) as Manifest;
const pass = (hours = 0) => vi.advanceTimersByTimeAsync(hours * HOUR_MS);

function scriptedSource() {
  return {
    find: vi.fn<UpdateSource['find']>().mockResolvedValue(undefined),
    download: vi.fn<UpdateSource['download']>().mockResolvedValue({ install: vi.fn() }),
  };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('checks at start and daily, also across a long sleep', async () => {
  const source = scriptedSource();
  new Updater(source, STABLE, ignore);
  await pass(23);
  expect(source.find).toHaveBeenCalledTimes(1);
  await pass(1);
  expect(source.find).toHaveBeenCalledTimes(2);
  vi.setSystemTime(Date.now() + 72 * HOUR_MS);
  await pass(1);
  expect(source.find).toHaveBeenCalledTimes(3);
});

test('asks nothing unbidden while automatic checks are off', async () => {
  const source = scriptedSource();
  const updater = new Updater(source, { ...STABLE, checkForUpdates: false }, ignore);
  await pass(100);
  expect(source.find).not.toHaveBeenCalled();
  updater.check();
  updater.check();
  await pass();
  expect(source.find).toHaveBeenCalledTimes(1);
  expect(updater.state.type).toBe('current');
});

test('tries an unreachable feed again in an hour, and a refused one in a day', async () => {
  const source = scriptedSource();
  source.find.mockRejectedValueOnce(unreachable('down')).mockRejectedValue(refusal('is forged'));
  new Updater(source, STABLE, ignore);
  await pass(24);
  expect(source.find).toHaveBeenCalledTimes(2);
  await pass(1);
  expect(source.find).toHaveBeenCalledTimes(3);
});

test('keeps a ready update through an outage, and drops it when it is withdrawn', async () => {
  const source = scriptedSource();
  source.find
    .mockResolvedValueOnce(offer('2.0.0'))
    .mockResolvedValueOnce(offer('2.0.0'))
    .mockRejectedValueOnce(unreachable('down'));
  const updater = new Updater(source, STABLE, ignore);
  await pass(48);
  expect(updater.state).toMatchObject({ type: 'ready', release: { version: '2.0.0' } });
  expect(source.download).toHaveBeenCalledTimes(1);
  await pass(1);
  expect(updater).toMatchObject({ state: { type: 'current' }, ready: undefined });
});

test.for(['downloading', 'ready'])(
  'drops a beta that is %s on a change to stable',
  async (type) => {
    const source = scriptedSource();
    source.find.mockResolvedValueOnce(offer('2.0.0-beta.1'));
    if (type === 'downloading') {
      source.download.mockImplementation((_manifest, _onProgress, signal) =>
        unlessAborted(new Promise(ignore), signal),
      );
    }
    const updater = new Updater(source, BETA, ignore);
    await pass();
    expect(updater.state.type).toBe(type);
    updater.configure(STABLE);
    expect(updater.ready).toBeUndefined();
    await pass();
    expect(source.find).toHaveBeenLastCalledWith('stable', expect.anything());
    expect(updater.state.type).toBe('current');
  },
);
