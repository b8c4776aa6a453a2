import { z } from 'zod';
import { takes } from './method.ts';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

export interface LogEntry {
  at: number;
  level: LogLevel;
  /** In English, with secrets redacted. */
  text: string;
}

export const logMethods = {
  /** Turns the `debug` and `info` entries on or off. Counted. Warnings and errors are always on. */
  'log.follow': takes(z.strictObject({ enabled: z.boolean() })).returns(),
};

export interface LogEvents {
  'log.entry': LogEntry;
}
