import { formatBytes, formatDuration, formatSpeed } from '../../shared/format.ts';

export const locale = new Intl.NumberFormat().resolvedOptions().locale;

/** Making a formatter is slow, and the first paint needs few of them. */
function onFirstUse<Formatter>(create: () => Formatter): () => Formatter {
  let formatter: Formatter | undefined;
  return () => (formatter ??= create());
}

const numbers = (options?: Intl.NumberFormatOptions) =>
  onFirstUse(() => new Intl.NumberFormat(locale, options));
const dates = (options: Intl.DateTimeFormatOptions) =>
  onFirstUse(() => new Intl.DateTimeFormat(locale, options));

const counts = numbers();
const sizes = [0, 1].map((digits) =>
  numbers({ minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
const percents = numbers({ style: 'percent' });
const milliseconds = numbers({
  style: 'unit',
  unit: 'millisecond',
  unitDisplay: 'narrow',
  maximumFractionDigits: 0,
});
const seconds = numbers({
  style: 'unit',
  unit: 'second',
  unitDisplay: 'narrow',
  maximumFractionDigits: 1,
});
const moments = dates({ dateStyle: 'medium', timeStyle: 'short' });
const times = dates({ timeStyle: 'short' });
const exactTimes = dates({ timeStyle: 'medium' });
const weekTimes = dates({ weekday: 'short', hour: 'numeric', minute: '2-digit' });
const days = dates({ dateStyle: 'medium' });
const namedDays = dates({ weekday: 'short', year: 'numeric', month: 'short', day: 'numeric' });

const inLocale = (value: number, digits: number) => (sizes[digits] ?? counts)().format(value);
const isToday = (at: number) => new Date(at).toDateString() === new Date().toDateString();

/** Values in the user's locale. */
export const format = {
  count: (value: number) => counts().format(value),
  bytes: (value: number) => formatBytes(value, inLocale),
  speed: (bytesPerSecond: number) => formatSpeed(bytesPerSecond, inLocale),
  /** Rounds down, so that 100% means finished. */
  percent: (fraction: number) => percents().format(Math.floor(fraction * 100) / 100),
  moment: (at: number) => moments().format(at),
  weekdayAndTime: (at: number) => weekTimes().format(at),
  /** The time for today, the date for any other day. */
  timeOrDay: (at: number) => (isToday(at) ? times : days)().format(at),
  time: (at: number) => times().format(at),
  exactTime: (at: number) => exactTimes().format(at),
  day: (at: number) => namedDays().format(at),
  elapsed(ms: number): string {
    if (ms < 1000) return milliseconds().format(ms);
    return ms < 60_000 ? seconds().format(ms / 1000) : formatDuration(ms / 1000);
  },
};
