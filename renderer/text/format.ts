import { formatBytes, formatDuration, formatSpeed } from '../../shared/format.ts';

export const locale = new Intl.NumberFormat().resolvedOptions().locale;

const counts = new Intl.NumberFormat(locale);
const percents = new Intl.NumberFormat(locale, { style: 'percent' });
const moments = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short' });
const times = new Intl.DateTimeFormat(locale, { timeStyle: 'short' });
const weekTimes = new Intl.DateTimeFormat(locale, {
  weekday: 'short',
  hour: 'numeric',
  minute: '2-digit',
});
const days = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });
const inUnit = (unit: string, maximumFractionDigits: number) =>
  new Intl.NumberFormat(locale, {
    style: 'unit',
    unit,
    unitDisplay: 'narrow',
    maximumFractionDigits,
  });
const milliseconds = inUnit('millisecond', 0);
const seconds = inUnit('second', 1);

/** Values in the user's locale. */
export const format = {
  count: (value: number) => counts.format(value),
  bytes: (value: number) => formatBytes(value, locale),
  speed: (bytesPerSecond: number) => formatSpeed(bytesPerSecond, locale),
  /** Rounds down, so that 100% means finished. */
  percent: (fraction: number) => percents.format(Math.floor(fraction * 100) / 100),
  moment: (at: number) => moments.format(at),
  weekdayAndTime: (at: number) => weekTimes.format(at),
  /** The time for today, the date for any other day. */
  timeOrDay: (at: number) => (days.format(at) === days.format() ? times : days).format(at),
  elapsed(ms: number): string {
    if (ms < 1000) return milliseconds.format(ms);
    return ms < 60_000 ? seconds.format(ms / 1000) : formatDuration(ms / 1000);
  },
};
