import type { LogEntry } from '../../../shared/api/log.ts';
import { redact } from '../../../shared/redact.ts';

/** One entry of a log file, without secrets or control characters. */
export function formatLogLine({ at, level, text }: LogEntry): string {
  // Further lines are indented, so that a server's text cannot pass for an entry.
  const body = redact(text)
    .replace(/[^\P{Cc}\n]/gu, ' ')
    .replaceAll('\n', '\n  ');
  return `${new Date(at).toISOString()} ${level} ${body}\n`;
}
