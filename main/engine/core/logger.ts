import type { LogEntry, LogLevel } from '../../../shared/api/log.ts';
import { redact } from '../../../shared/redact.ts';

/**
 * The engine's diagnostic log, in English. Every entry is redacted here, but that is a safety net:
 * do not log passwords, header values or bodies.
 */
export class Logger {
  readonly #write: (entry: LogEntry) => void;
  #followers = 0;

  constructor(write: (entry: LogEntry) => void) {
    this.#write = write;
  }

  /** While false, `debug` and `info` do nothing, so a hot path can skip building their text. */
  get isVerbose(): boolean {
    return this.#followers > 0;
  }

  follow(enabled: boolean): void {
    this.#followers = Math.max(0, this.#followers + (enabled ? 1 : -1));
  }

  /** Single requests and other details. */
  debug(text: string): void {
    if (this.isVerbose) this.#add('debug', text);
  }

  /** Decisions and changes of state. */
  info(text: string): void {
    if (this.isVerbose) this.#add('info', text);
  }

  warn(text: string): void {
    this.#add('warn', text);
  }

  /** A bug in Sluice, with its stack. */
  error(text: string, cause: unknown): void {
    this.#add('error', `${text} ${cause instanceof Error ? cause.stack : String(cause)}`);
  }

  #add(level: LogLevel, text: string): void {
    this.#write({ at: Date.now(), level, text: redact(text) });
  }
}
