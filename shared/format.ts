const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

type WriteNumber = (value: number, fractionDigits: number) => string;

/** It skips `Intl`, whose start-up the command line would pay for. */
const plainly: WriteNumber = (value, fractionDigits) => value.toFixed(fractionDigits);

export function formatBytes(bytes: number, writeNumber = plainly): string {
  let value = bytes;
  let unit = 0;
  for (; value >= 1000 && unit < UNITS.length - 1; unit++) value /= 1024;
  const digits = unit === 0 || value >= 100 ? 0 : 1;
  return `${writeNumber(value, digits)} ${UNITS[unit]}`;
}

export function formatSpeed(bytesPerSecond: number, writeNumber = plainly): string {
  return `${formatBytes(bytesPerSecond, writeNumber)}/s`;
}

/** The two largest units: `45s`, `3m 20s`, `2h 5m`, `1d 4h`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return `${whole}s`;
  if (hours === 0) return `${minutes}m ${whole % 60}s`;
  if (hours < 24) return `${hours}h ${minutes % 60}m`;
  return `${Math.floor(hours / 24)}d ${hours % 24}h`;
}
