import type { ErrorInfo } from '../../../shared/errors.ts';
import { formatBytes } from '../../../shared/format.ts';
import type { Task, TaskState } from '../../../shared/task.ts';
import { flag, type OptionValues } from '../options.ts';
import { printable, printableJson } from './printable.ts';
import { stderr, stdout } from './streams.ts';

export const reportOptions = {
  json: flag('Print one line of JSON for each task'),
  quiet: flag('Print only errors', 'q'),
};
export type ReportOptions = OptionValues<typeof reportOptions>;

/** A line of `--json`. Scripts depend on these fields: add to them, never rename one. */
export interface Outcome {
  /** Null for an item that was refused and made no task. */
  id: number | null;
  source: string;
  state: TaskState;
  path: string | null;
  bytes: number;
  totalBytes: number | null;
  error?: ErrorInfo;
  notice?: string;
  /** Of a refused item, its line in the list. */
  line?: number;
}

export function outcomeOf(task: Task): Outcome {
  const { id, source, state, path, bytes, totalBytes, error, notice } = task;
  return {
    id,
    source,
    state,
    path,
    bytes,
    totalBytes,
    error: error ?? undefined,
    notice: notice ?? undefined,
  };
}

function sentence({ state, source, path, bytes, error, notice, line }: Outcome): string {
  if (state === 'done') {
    return `done  ${path ?? source} (${formatBytes(bytes)})${notice ? `  ${notice}` : ''}`;
  }
  const reason = state === 'failed' ? error?.message : notice;
  return `${state}  ${line ? `line ${line}: ` : ''}${source}${reason ? `  ${reason}` : ''}`;
}

/** Results go to stdout and errors to stderr, in one write each however many there are. */
export function printOutcomes(outcomes: Outcome[], { json, quiet }: ReportOptions): void {
  let results = '';
  let errors = '';
  for (const outcome of outcomes) {
    if (json) results += `${printableJson(outcome)}\n`;
    if (outcome.state === 'done') {
      if (!json && !quiet) results += `${printable(sentence(outcome))}\n`;
    } else if (outcome.state === 'failed' || !json) {
      errors += `${printable(sentence(outcome))}\n`;
    }
  }
  stdout.write(results);
  stderr.write(errors);
}
