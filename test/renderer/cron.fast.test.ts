import { Cron } from 'croner';
import { expect, test } from 'vitest';
import { fromCron, toCron } from '../../renderer/screens/sync/schedule/cron.ts';

function nextRuns(schedule: string): number[] {
  const runs = schedule
    .split(';')
    .flatMap((pattern) => new Cron(pattern.trim()).nextRuns(30, new Date(2030, 0, 4, 22)));
  return runs
    .map(Number)
    .sort((a, b) => a - b)
    .slice(0, 30);
}

test.each([
  ['*/15 * * * *', 'interval'],
  ['0 * * * *', 'interval'],
  ['0 */6 * * 6,7', 'interval'],
  ['@hourly', 'interval'],
  ['0 12 * * *', 'weekly'],
  ['0 12 * * 1', 'weekly'],
  [' 05  09 * * Mon-FRI', 'weekly'],
  ['0 9 * * fri-sun', 'weekly'],
  ['0 9 * * sun-tue', 'weekly'],
  ['0,30 9,17 * * 0', 'weekly'],
  ['0 9 * * 1; 30 17 * * 1', 'weekly'],
  ['@weekly', 'weekly'],
  ['0 3 15 * *', 'monthly'],
  ['@monthly', 'monthly'],
  ['*/7 * * * *', 'cron'],
  ['30 * * * *', 'cron'],
  ['0 9-17 * * *', 'cron'],
  ['0 3 31 * *', 'cron'],
  ['0 3 1 * 1', 'cron'],
  ['0 3 1,15 * *', 'cron'],
  ['0 3 * 6 *', 'cron'],
  ['0 3 * * 5#2', 'cron'],
  ['0 3 L * *', 'cron'],
  ['0 0 3 * * *', 'cron'],
  ['0 9 * * 1; 0 9 * * 2', 'cron'],
])('the schedule "%s" opens as %s and keeps its times', (schedule, kind) => {
  const draft = fromCron(schedule);
  expect(draft.kind).toBe(kind);
  expect(nextRuns(toCron(draft) ?? '')).toEqual(nextRuns(schedule));
});
