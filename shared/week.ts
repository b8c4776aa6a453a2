export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/**
 * A time that comes back each week, as the clock on the wall shows it. It begins on each of `days`.
 * Where `to` is not later than `from`, it ends on the day after.
 */
export interface Period {
  days: Weekday[];
  /** `HH:MM`. */
  from: string;
  to: string;
}

export const MINUTES_A_DAY = 1440;
const MINUTE_MS = 60_000;
/** Two weeks, as a change of the clocks may skip a period's one turn in the first. */
const HORIZON_MS = 15 * MINUTES_A_DAY * MINUTE_MS;

export function minuteOfDay(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}

/** Counts from Monday 00:00 in the local time zone. */
export function minuteOfWeek(at: number): number {
  const date = new Date(at);
  return ((date.getDay() + 6) % 7) * MINUTES_A_DAY + date.getHours() * 60 + date.getMinutes();
}

export function covers({ days, from, to }: Period, weekMinute: number): boolean {
  const start = minuteOfDay(from);
  const length = wrap(minuteOfDay(to) - start, MINUTES_A_DAY) || MINUTES_A_DAY;
  return days.some((day) => {
    const begins = WEEKDAYS.indexOf(day) * MINUTES_A_DAY + start;
    return wrap(weekMinute - begins, 7 * MINUTES_A_DAY) < length;
  });
}

/**
 * The first moment after `at` when `valueAt` gives another answer, or `Infinity`. That answer may
 * depend only on which of the periods cover the minute.
 */
export function nextChange(
  periods: readonly Period[],
  valueAt: (weekMinute: number) => number | boolean,
  at: number,
): number {
  if (periods.length === 0) return Infinity;
  const edges = periods.flatMap(({ from, to }) => [minuteOfDay(from), minuteOfDay(to)]);
  const value = valueAt(minuteOfWeek(at));
  for (let moment = at - wrap(at, MINUTE_MS); moment < at + HORIZON_MS;) {
    moment = nextEdge(edges, moment);
    if (valueAt(minuteOfWeek(moment)) !== value) return moment;
  }
  return Infinity;
}

/** When the wall clock next shows one of `edges`, or is put forward or back. */
function nextEdge(edges: number[], at: number): number {
  const now = minuteOfWeek(at);
  const offsetAfter = (minutes: number) => new Date(at + minutes * MINUTE_MS).getTimezoneOffset();
  let late = Math.min(...edges.map((edge) => wrap(edge - now, MINUTES_A_DAY) || MINUTES_A_DAY));
  const offset = offsetAfter(0);
  for (let early = 0; late - early > 1 && offsetAfter(late) !== offset;) {
    const middle = Math.floor((early + late) / 2);
    if (offsetAfter(middle) === offset) early = middle;
    else late = middle;
  }
  return at + late * MINUTE_MS;
}

function wrap(value: number, length: number): number {
  return ((value % length) + length) % length;
}
