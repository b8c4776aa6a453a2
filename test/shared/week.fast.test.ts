import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { queueHoursAt, speedLimitAt } from '../../shared/timetable.ts';
import { WEEKDAYS, type Period } from '../../shared/week.ts';

const MINUTE_MS = 60_000;
const daily = (from: string, to: string): Period => ({ days: [...WEEKDAYS], from, to });

afterEach(() => vi.unstubAllEnvs());

function hoursIn(zone: string, period: Period, at: string) {
  vi.stubEnv('TZ', zone);
  const { isOpen, until } = queueHoursAt({ hours: [period] }, Date.parse(at));
  return [isOpen, until];
}

test.each<[string, string, Period, string, boolean, string]>([
  [
    'runs on past midnight',
    'Asia/Kolkata',
    { days: ['fri'], from: '22:00', to: '06:00' },
    '2026-01-10T00:30+05:30',
    true,
    '2026-01-10T06:00+05:30',
  ],
  [
    'belongs to the day that it begins on',
    'Asia/Kolkata',
    { days: ['fri'], from: '22:00', to: '06:00' },
    '2026-01-09T00:30+05:30',
    false,
    '2026-01-09T22:00+05:30',
  ],
  [
    'runs from Sunday into Monday',
    'America/New_York',
    { days: ['sun'], from: '23:00', to: '01:00' },
    '2026-01-12T00:59:59-05:00',
    true,
    '2026-01-12T01:00-05:00',
  ],
  [
    'has ended at its last minute',
    'UTC',
    daily('09:00', '17:00'),
    '2026-01-12T17:00Z',
    false,
    '2026-01-13T09:00Z',
  ],
  [
    'of whole days joins them',
    'UTC',
    { days: ['sat', 'sun'], from: '00:00', to: '00:00' },
    '2026-01-10T00:00Z',
    true,
    '2026-01-12T00:00Z',
  ],
  [
    'is shorter when the clocks go forward',
    'Europe/Berlin',
    daily('23:00', '07:00'),
    '2026-03-28T23:30+01:00',
    true,
    '2026-03-29T07:00+02:00',
  ],
  [
    'is longer when the clocks go back',
    'Europe/Berlin',
    daily('23:00', '07:00'),
    '2026-10-24T23:30+02:00',
    true,
    '2026-10-25T07:00+01:00',
  ],
  [
    'whose start is skipped begins at the jump',
    'America/New_York',
    daily('02:30', '05:00'),
    '2026-03-08T01:00-05:00',
    false,
    '2026-03-08T03:00-04:00',
  ],
  [
    'inside the skipped hour waits for its next turn',
    'America/New_York',
    { days: ['sun'], from: '02:15', to: '02:45' },
    '2026-03-01T03:00-05:00',
    false,
    '2026-03-15T02:15-04:00',
  ],
  [
    'inside the repeated hour comes twice',
    'America/New_York',
    daily('01:15', '01:45'),
    '2026-11-01T01:50-04:00',
    false,
    '2026-11-01T01:15-05:00',
  ],
  [
    'begins on a day that has no midnight',
    'America/Santiago',
    { days: ['sun'], from: '00:00', to: '08:00' },
    '2026-09-05T20:00-04:00',
    false,
    '2026-09-06T01:00-03:00',
  ],
])('a period %s', (_promise, zone, period, at, isOpen, until) => {
  expect(hoursIn(zone, period, at)).toEqual([isOpen, Date.parse(until)]);
});

test('hours that cover the whole week never change', () => {
  expect(hoursIn('Europe/Berlin', daily('04:00', '04:00'), '2026-03-28T12:00Z')).toEqual([
    true,
    Infinity,
  ]);
});

test('the lowest limit applies, and a change that it hides is passed over', () => {
  vi.stubEnv('TZ', 'UTC');
  const timetable = [
    { ...daily('09:00', '17:00'), speedLimit: 500 },
    { ...daily('12:00', '13:00'), speedLimit: 100 },
  ];
  const settings = { timetable, speedLimit: 0, slowMode: false, slowSpeedLimit: 300 };
  const time = (clock: string) => Date.parse(`2026-01-12T${clock}Z`);
  const limitAt = (clock: string, changes = {}) =>
    speedLimitAt({ ...settings, ...changes }, time(clock));
  expect(limitAt('08:00')).toEqual({ limit: 0, until: time('09:00') });
  expect(limitAt('12:30')).toEqual({ limit: 100, until: time('13:00') });
  expect(limitAt('08:00', { slowMode: true })).toEqual({ limit: 300, until: time('12:00') });
  expect(limitAt('10:00', { speedLimit: 50 })).toEqual({ limit: 50, until: Infinity });
});

/** Reads the wall clock from the zone's name, and shares no arithmetic with the product. */
function wallClockIn(timeZone: string) {
  const clock = new Intl.DateTimeFormat('en-GB', {
    timeZone,
    weekday: 'short',
    hour: '2-digit',
    minute: '2-digit',
  });
  return ({ days, from, to }: Period, at: number): boolean => {
    const [name = '', time = ''] = clock.format(at).toLowerCase().split(/,? /);
    const today = WEEKDAYS.findIndex((day) => day === name);
    const beginsOn = (index: number) => days.some((day) => day === WEEKDAYS.at(index));
    if (from < to) return beginsOn(today) && time >= from && time < to;
    return (beginsOn(today) && time >= from) || (beginsOn(today - 1) && time < to);
  };
}

test.each([
  ['Europe/Berlin', '2026-03-29T01:00Z'],
  ['Europe/Berlin', '2026-10-25T01:00Z'],
  ['America/Santiago', '2026-04-05T03:00Z'],
  ['Australia/Lord_Howe', '2026-04-04T15:00Z'],
  ['Pacific/Apia', '2011-12-30T10:00Z'],
])('any period agrees with the wall clock in %s around %s', (zone, change) => {
  vi.stubEnv('TZ', zone);
  expect(new Date(change).getTimezoneOffset()).not.toBe(
    new Date(Date.parse(change) - 1).getTimezoneOffset(),
  );
  const isWithin = wallClockIn(zone);
  const time = fc
    .tuple(
      fc.constantFrom('00', '01', '02', '03', '12', '23'),
      fc.constantFrom('00', '15', '30', '45'),
    )
    .map((parts) => parts.join(':'));
  const periods = fc.record({
    days: fc.subarray([...WEEKDAYS], { minLength: 1, maxLength: 6 }),
    from: time,
    to: time,
  });
  const property = fc.property(periods, fc.integer({ min: -100, max: 8 }), (period, quarters) => {
    const at = Date.parse(change) + quarters * 15 * MINUTE_MS;
    const isOpen = isWithin(period, at);
    let until = at;
    while (isWithin(period, until) === isOpen) until += 15 * MINUTE_MS;
    expect(queueHoursAt({ hours: [period] }, at + 1234)).toEqual({ isOpen, until });
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
});
