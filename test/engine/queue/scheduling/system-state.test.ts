import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ReportedSystemState } from '../../../../main/engine/queue/scheduling/system-state.ts';
import { TestEngine } from '../../../support/engine.ts';
import { tempFolder } from '../../../support/files.ts';
import { serveFiles } from '../../../support/served-files.ts';

const METERED = { isOnBattery: false, isMetered: true };

test('a metered connection holds downloads from the start, and lets local copies run', async () => {
  const nginx = await serveFiles({ 'a.bin': 'a' });
  const sluice = await TestEngine.start({ pauseOnMetered: true });
  await sluice.restart();
  const id = await sluice.addOne(`${nginx.url}/a.bin`);
  await sluice.call('queue.reportSystemState', METERED);

  const source = join(tempFolder(), 'note.txt');
  writeFileSync(source, 'hello');
  const copy = await sluice.call('copies.add', { sources: [source], dir: sluice.out });
  expect((await sluice.ended(copy.ids[0])).state).toBe('done');
  expect((await sluice.task(id)).waitingFor).toEqual({ type: 'metered' });
  expect(nginx.requests()).toEqual([]);

  // Only the conditions that the user chose count.
  await sluice.call('queue.reportSystemState', { isOnBattery: true, isMetered: false });
  expect((await sluice.ended(id)).state).toBe('done');
});

test('the queue goes on when no app reports, or when the app stops reporting', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [onChange, release] = [vi.fn(), vi.fn()];
  const system = new ReportedSystemState(onChange);
  system.awaitFirstReport(release);
  vi.advanceTimersByTime(5000);
  expect(release).toHaveBeenCalledOnce();

  for (let minute = 0; minute < 5; minute++) {
    system.report(METERED);
    vi.advanceTimersByTime(60_000);
  }
  expect([system.current.isMetered, onChange.mock.calls.length]).toEqual([true, 1]);
  vi.advanceTimersByTime(60_000);
  expect([system.current.isMetered, onChange.mock.calls.length]).toEqual([false, 2]);
  expect(release).toHaveBeenCalledOnce();
});
