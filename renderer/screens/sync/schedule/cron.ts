import { WEEKDAYS, type Weekday } from '../../../../shared/week.ts';

/** In minutes. Each divides an hour or a day, as cron needs for even gaps. */
export const INTERVALS = [5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 480, 720];
export const SCHEDULE_KINDS = ['none', 'interval', 'weekly', 'monthly', 'cron'] as const;
export const MAX_TIMES = 6;
/** A later day would skip some months. */
export const LAST_MONTH_DAY = 28;

/** The picker's fields. Each kind uses some, and the rest wait in case the user switches kind. */
export interface ScheduleDraft {
  kind: (typeof SCHEDULE_KINDS)[number];
  minutes: number;
  days: Weekday[];
  monthDay: number;
  /** `HH:MM`. */
  times: string[];
  cron: string;
}

const ALIASES: Partial<Record<string, string>> = {
  '@hourly': '0 * * * *',
  '@daily': '0 0 * * *',
  '@weekly': '0 0 * * 0',
  '@monthly': '0 0 1 * *',
};

function intervalFields(minutes: number): string {
  if (minutes < 60) return `*/${minutes} *`;
  return minutes === 60 ? '0 *' : `0 */${minutes / 60}`;
}

export function toCron({
  kind,
  minutes,
  days,
  monthDay,
  times,
  cron,
}: ScheduleDraft): string | null {
  if (kind === 'none') return null;
  if (kind === 'cron') return cron.trim();
  const numbers = days.map((day) => (WEEKDAYS.indexOf(day) + 1) % 7);
  const weekdays = days.length === 7 ? '*' : numbers.join();
  if (kind === 'interval') return `${intervalFields(minutes)} * * ${weekdays}`;
  const when = kind === 'weekly' ? `* * ${weekdays}` : `${monthDay} * *`;
  return [...new Set(times)]
    .sort()
    .map((time) => `${Number(time.slice(3))} ${Number(time.slice(0, 2))} ${when}`)
    .join('; ');
}

/** What the picker cannot show exactly stays a cron pattern. */
export function fromCron(schedule: string | null): ScheduleDraft {
  const draft: ScheduleDraft = {
    ...{ kind: schedule === null ? 'none' : 'cron', cron: schedule ?? '' },
    ...{ minutes: 60, days: [...WEEKDAYS], monthDay: 1, times: ['12:00'] },
  };
  const patterns = (schedule ?? '')
    .toLowerCase()
    .split(';')
    .map((pattern) => (ALIASES[pattern.trim()] ?? pattern).trim().split(/\s+/));
  const [minute, hour, monthDay = '', month, weekday = ''] = patterns[0] ?? [];
  const days = weekdaysOf(weekday);
  const isAlike = (fields: string[]) => fields.slice(2).join(' ') === `${monthDay} * ${weekday}`;
  if (month !== '*' || !days || !patterns.every(isAlike)) return draft;

  const minutes = INTERVALS.find((each) => intervalFields(each) === `${minute} ${hour}`);
  if (minutes && monthDay === '*' && patterns.length === 1)
    return { ...draft, kind: 'interval', minutes, days };

  const found = patterns.map(timesOf);
  const times = [...new Set(found.flat())].sort();
  if (found.some((each) => each.length === 0) || times.length > MAX_TIMES) return draft;
  if (monthDay === '*') return { ...draft, kind: 'weekly', days, times };
  const [day, ...others] = numbersOf(monthDay, LAST_MONTH_DAY);
  const isMonthly = day && others.length === 0 && weekday === '*';
  return isMonthly ? { ...draft, kind: 'monthly', monthDay: day, times } : draft;
}

function timesOf([minutes = '', hours = '']: string[]): string[] {
  const pad = (value: number) => String(value).padStart(2, '0');
  return numbersOf(hours, 23).flatMap((hour) =>
    numbersOf(minutes, 59).map((minute) => `${pad(hour)}:${pad(minute)}`),
  );
}

function weekdaysOf(field: string): Weekday[] | undefined {
  if (field === '*') return [...WEEKDAYS];
  const numbered = field
    .replaceAll('-sun', '-7')
    .replace(new RegExp(WEEKDAYS.join('|'), 'g'), (day) =>
      String((WEEKDAYS.indexOf(day as Weekday) + 1) % 7),
    );
  const numbers = numbersOf(numbered, 7).map((number) => number || 7);
  const days = WEEKDAYS.filter((_, index) => numbers.includes(index + 1));
  return days.length > 0 ? days : undefined;
}

/** Reads a list of numbers and ranges. Any other field gives none. */
function numbersOf(field: string, max: number): number[] {
  const numbers: number[] = [];
  for (const part of field.split(',')) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last) && Number(last) <= max)) return [];
    for (let number = Number(first); number <= Number(last); number++) numbers.push(number);
  }
  return numbers;
}
