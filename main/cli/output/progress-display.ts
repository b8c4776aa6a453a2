import { isatty } from 'node:tty';
import { progressLines, type Progress } from './progress-lines.ts';
import { stderr } from './streams.ts';
import { logsToTerminal } from './command-log.ts';

const ERASE_BELOW = '\x1b[J';
// A line of wide characters that wrapped would spoil the count of lines to go back over.
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

export function canShowProgress(): boolean {
  return isatty(2) && process.env.TERM !== 'dumb' && !logsToTerminal();
}

/** Bars at the foot of the terminal, redrawn in place. */
export class ProgressDisplay {
  #linesShown = 0;

  draw(progress: Progress): void {
    const screen = { columns: process.stderr.columns || 80, rows: process.stderr.rows || 24 };
    this.#replaceWith(progressLines(progress, screen));
  }

  clear(): void {
    this.#replaceWith([]);
  }

  #replaceWith(lines: string[]): void {
    const erase = this.#linesShown > 0 ? `\r\x1b[${this.#linesShown}A${ERASE_BELOW}` : '';
    stderr.write(lines.length > 0 ? `${erase}${WRAP_OFF}${lines.join('\n')}\n${WRAP_ON}` : erase);
    this.#linesShown = lines.length;
  }
}
