import { formatBytes, formatDuration, formatSpeed } from '../../../shared/format.ts';
import type { Task } from '../../../shared/task.ts';
import { printable } from './printable.ts';

const MAX_BARS = 10;

export interface Progress {
  running: Task[];
  ended: number;
  total: number;
  /** The bytes of the tasks that are done. */
  bytesDone: number;
}

/** Null while the size is unknown. */
export function fractionDone({
  bytes,
  totalBytes,
}: Pick<Task, 'bytes' | 'totalBytes'>): number | null {
  return totalBytes ? Math.min(1, bytes / totalBytes) : null;
}

export function formatPercent(fraction: number | null): string {
  return (fraction === null ? '' : `${Math.floor(fraction * 100)}%`).padStart(4);
}

function bar(fraction: number | null, width: number): string {
  const filled = Math.floor((fraction ?? 0) * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${formatPercent(fraction)}`;
}

function speedColumn(task: Task): string {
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

/** The percentage is of bytes, so there is none until every size is known. */
function totalLine({ running, ended, total, bytesDone }: Progress, width: number): string {
  const sum = (read: (task: Task) => number): number =>
    running.reduce((result, task) => result + read(task), 0);
  const bytes = bytesDone + sum((task) => task.bytes);
  const isKnown =
    ended + running.length === total && running.every((task) => task.totalBytes !== null);
  const totalBytes = isKnown ? bytesDone + sum((task) => task.totalBytes ?? 0) : null;
  const size = formatBytes(totalBytes ?? bytes).padStart(8);
  const speed = formatSpeed(sum((task) => task.bytesPerSecond))
    .padStart(10)
    .padEnd(19);
  const label = `${isKnown ? 'total' : 'so far'}, ${ended} of ${total} finished`;
  return `${bar(fractionDone({ bytes, totalBytes }), width)}  ${size}  ${speed}  ${label}`;
}

/** A bar for each running task, and one for the total. Names go last, as their width varies. */
export function progressLines(
  progress: Progress,
  screen: { columns: number; rows: number },
): string[] {
  const { running, total } = progress;
  const width = Math.max(5, Math.min(30, Math.floor((screen.columns - 50) / 2.5)));
  const lines = running.slice(0, Math.max(1, Math.min(MAX_BARS, screen.rows - 2))).map((task) => {
    const size = formatBytes(task.totalBytes ?? task.bytes).padStart(8);
    return `${bar(fractionDone(task), width)}  ${size}  ${speedColumn(task)}  ${task.name}`;
  });
  if (total > 1) lines.push(totalLine(progress, width));
  return lines.map((line) => fit(line, screen.columns));
}
