import { isatty } from 'node:tty';

/** A script must fail rather than wait for an answer. */
export function canAsk(): boolean {
  return isatty(0) && isatty(2);
}
