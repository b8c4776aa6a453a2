import { appendFile, mkdir, readFile, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { LogLevel } from '../../../shared/api/log.ts';
import { formatLogLine } from '../../base/text/log-line.ts';

const MAX_FILE_BYTES = 1024 * 1024;
const OLD_FILES = 2;
/** Lines past this are dropped while the disk does not keep up. */
const MAX_UNWRITTEN = 1000;

/** Age 0 is the file in use. */
export function logPath(home: string, age = 0): string {
  return join(home, 'logs', age === 0 ? 'sluice.log' : `sluice.${age}.log`);
}

/** Removes secrets from every line. It never throws: a log that cannot be written stops nothing. */
export class RotatingLog {
  readonly #home: string;
  readonly #maxFileBytes: number;
  readonly #unwritten: string[] = [];
  #writing = Promise.resolve();

  constructor(home: string, maxFileBytes = MAX_FILE_BYTES) {
    this.#home = home;
    this.#maxFileBytes = maxFileBytes;
  }

  write(level: LogLevel, message: string): void {
    if (this.#unwritten.length >= MAX_UNWRITTEN) return;
    if (this.#unwritten.push(formatLogLine({ at: Date.now(), level, text: message })) > 1) return;
    this.#writing = this.#writing
      .then(() => this.#append(this.#unwritten.splice(0).join('')))
      .catch(() => undefined);
  }

  flushed(): Promise<void> {
    return this.#writing;
  }

  async lastLines(count: number): Promise<string[]> {
    await this.flushed();
    const files = [1, 0].map((age) => readFile(logPath(this.#home, age), 'utf8').catch(() => ''));
    return (await Promise.all(files))
      .join('')
      .split('\n')
      .slice(-count - 1, -1);
  }

  async #append(lines: string): Promise<void> {
    const path = logPath(this.#home);
    await mkdir(dirname(path), { recursive: true });
    const { size } = await stat(path).catch(() => ({ size: 0 }));
    if (size > 0 && size + Buffer.byteLength(lines) > this.#maxFileBytes) {
      for (let age = OLD_FILES; age > 0; age--) {
        await rename(logPath(this.#home, age - 1), logPath(this.#home, age)).catch(() => undefined);
      }
    }
    await appendFile(path, lines, { mode: 0o600 });
  }
}
