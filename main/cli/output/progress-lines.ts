import { formatBytes, formatDuration, formatSpeed } from '../../../shared/format.ts';
import type { Task } from '../../../shared/task.ts';
import { printable } from './printable.ts';

const MAX_BARS = 10;

export interface Progress {
  running: Task[];
  ended: number;
  total: number;
}

/** Null while the size is unknown. */
export function fractionDone({ bytes, totalBytes }: Task): number | null {
  return totalBytes ? Math.min(1, bytes / totalBytes) : null;
}

export function formatPercent(fraction: number | null): string {
  return (fraction === null ? '' : `${Math.floor(fraction * 100)}%`).padStart(4);
}

function bar(fraction: number | null, width: number): string {
  const filled = Math.floor((fraction ?? 0) * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${formatPercent(fraction)}`;
}

function pace(task: Task): string {
  if (task.phase !== 'transferring') return (task.phase ?? '').padStart(10).padEnd(19);
  const left = task.secondsLeft === null ? '' : formatDuration(task.secondsLeft);
  return `${formatSpeed(task.bytesPerSecond).padStart(10)}  ${left.padStart(7)}`;
}

function fit(line: string, columns: number): string {
  const characters = Array.from(printable(line));
  return characters.length < columns
    ? characters.join('')
    : `${characters.slice(0, Math.max(0, columns - 2)).join('')}…`;
}

/** A bar for each running task, and one for them all. Names go last, as their width varies. */
export function progressLines(
  { running, ended, total }: Progress,
  screen: { columns: number; rows: number },
): string[] {
  const width = Math.max(5, Math.min(30, Math.floor((screen.columns - 50) / 2.5)));
  const lines = running.slice(0, Math.max(1, Math.min(MAX_BARS, screen.rows - 2))).map((task) => {
    const size = formatBytes(task.totalBytes ?? task.bytes).padStart(8);
    return `${bar(fractionDone(task), width)}  ${size}  ${pace(task)}  ${task.name}`;
  });
  if (total > 1) {
    const partial = running.reduce((sum, task) => sum + (fractionDone(task) ?? 0), 0);
    const speed = formatSpeed(running.reduce((sum, task) => sum + task.bytesPerSecond, 0));
    const overall = bar(Math.min(1, (ended + partial) / total), width);
    const counts = `${ended} of ${total} ended, ${running.length} running`;
    lines.push(`${overall}  ${'in all'.padStart(8)}  ${speed.padStart(10).padEnd(19)}  ${counts}`);
  }
  return lines.map((line) => fit(line, screen.columns));
}
