import { formatBytes, formatSpeed } from '../../../shared/format.ts';
import { TASK_STATES, type Task } from '../../../shared/task.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { oneOf } from '../option-values.ts';
import { flag, repeated } from '../options.ts';
import { outcomeOf } from '../output/outcome.ts';
import { printable, printableJson } from '../output/printable.ts';
import { formatPercent, fractionDone } from '../output/progress-lines.ts';
import { stderr, stdout } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';

const PAGE = 2000;

/** Fixed widths, since the rows are printed a page at a time. */
function row(id: string, state: string, done: string, size: string, speed: string, name: string) {
  const cells = [id.padStart(6), state.padEnd(9), done, size.padStart(8), speed.padStart(10), name];
  return printable(cells.join('  '));
}

function textLine(task: Task): string {
  const size = task.totalBytes ?? (task.bytes || null);
  return row(
    String(task.id),
    task.state,
    formatPercent(task.state === 'done' ? 1 : fractionDone(task)),
    size === null ? '' : formatBytes(size),
    task.state === 'running' ? formatSpeed(task.bytesPerSecond) : '',
    `${task.path ?? task.source}${task.error ? `  (${task.error.message})` : ''}`,
  );
}

function jsonLine(task: Task): string {
  const { kind, name, queue, priority, bytesPerSecond, secondsLeft } = task;
  const extras = { kind, name, queue, priority, bytesPerSecond, secondsLeft };
  return printableJson({ ...outcomeOf(task), ...extras });
}

export const command = defineCommand({
  summary: 'List the tasks in queue order (also: ls)',
  options: {
    state: repeated(
      'STATE',
      oneOf(TASK_STATES),
      `Only tasks in this state: ${TASK_STATES.join(', ')}`,
    ),
    json: flag('Print one line of JSON for each task'),
  },

  run: ({ state, json }) =>
    withEngine(async (engine) => {
      const selection = state.length > 0 ? { states: state } : {};
      for (let offset = 0; !stdout.closed; offset += PAGE) {
        const { tasks, total } = await retryAcrossOwners(() =>
          engine.call('tasks.list', { selection, offset, limit: PAGE }),
        );
        const lines = tasks.map(json ? jsonLine : textLine);
        if (offset === 0 && !json) {
          if (total === 0) stderr.write('No tasks.\n');
          else lines.unshift(row('ID', 'STATE', 'DONE', 'SIZE', 'SPEED', 'FILE'));
        }
        stdout.write(lines.map((line) => `${line}\n`).join(''));
        if (offset + PAGE >= total) break;
        await stdout.flushed();
      }
      return EXIT.done;
    }),
});
