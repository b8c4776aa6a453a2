import { minuteOfDay, WEEKDAYS, type Period, type Weekday } from '../../../../shared/week.ts';
import { locale } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';

const A_MONDAY = Date.UTC(2024, 0, 1);
const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

/** Made on first use, as each takes a moment and the window's first paint needs none. */
function formatter(options: Intl.DateTimeFormatOptions): (at: number) => string {
  let made: Intl.DateTimeFormat | undefined;
  return (at) => (made ??= new Intl.DateTimeFormat(locale, options)).format(at);
}

const shortDay = formatter({ weekday: 'short', timeZone: 'UTC' });
const clockTime = formatter({ timeStyle: 'short', timeZone: 'UTC' });
const clockHour = formatter({ hour: 'numeric', timeZone: 'UTC' });

export const dayAndTime = formatter({ weekday: 'short', hour: 'numeric', minute: '2-digit' });

export function dayName(day: Weekday): string {
  return shortDay(A_MONDAY + WEEKDAYS.indexOf(day) * DAY_MS);
}

export function hourName(hour: number): string {
  return clockHour(hour * 60 * MINUTE_MS);
}

function daysText(chosen: Weekday[]): string {
  const days = WEEKDAYS.filter((day) => chosen.includes(day));
  if (days.length === WEEKDAYS.length) return t('organise.period.everyDay');
  const names = days.map(dayName);
  const isOneRun = days.length > 2 && WEEKDAYS.join().includes(days.join());
  return isOneRun ? `${names[0]}–${names.at(-1)}` : names.join(', ');
}

export function periodText({ days, from, to }: Period): string {
  const words = {
    days: daysText(days),
    from: clockTime(minuteOfDay(from) * MINUTE_MS),
    to: clockTime(minuteOfDay(to) * MINUTE_MS),
  };
  if (from === '00:00' && to === from) return t('organise.period.allDay', words);
  return t(endsNextDay({ from, to }) ? 'organise.period.overnight' : 'organise.period.span', words);
}

export function endsNextDay({ from, to }: Pick<Period, 'from' | 'to'>): boolean {
  return to <= from && to > '00:00';
}
