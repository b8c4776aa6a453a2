import { format } from 'node:util';
import { app } from 'electron';
import type { Task } from '../../../shared/task.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import type { RotatingLog } from './rotating-log.ts';

/** Of tasks that end together, so that a long list neither floods the log nor slows the app. */
const MAX_LINES_AT_ONCE = 10;

/** Notes the start, what the process warns of, and what crashes. */
export function recordProcess(log: RotatingLog): void {
  log.write('info', `Sluice ${app.getVersion()} started.`);
  for (const level of ['warn', 'error'] as const) {
    const print = console[level].bind(console);
    console[level] = (...parts: unknown[]) => {
      // An error's other properties may hold the request that it came from.
      const safe = parts.map((part) =>
        part instanceof Error ? (part.stack ?? part.message) : part,
      );
      log.write(level, format(...safe));
      print(...parts);
    };
  }
  process.on('uncaughtExceptionMonitor', (error) => console.error('Uncaught:', error));
  app.on('render-process-gone', (_event, _contents, { reason }) => {
    log.write('error', `The window's process is gone: ${reason}.`);
  });
  app.on('child-process-gone', (_event, { type, reason }) => {
    log.write('warn', `The ${type} process is gone: ${reason}.`);
  });
}

export function recordEngine(log: RotatingLog, engine: EngineConnection): void {
  engine.on('tasks.ended', (tasks) => {
    const failedFirst = [...tasks.filter(hasFailed), ...tasks.filter((task) => !hasFailed(task))];
    for (const task of failedFirst.slice(0, MAX_LINES_AT_ONCE)) {
      log.write(hasFailed(task) ? 'warn' : 'info', describe(task));
    }
    const rest = tasks.length - MAX_LINES_AT_ONCE;
    if (rest > 0) log.write('info', `${rest} more ended.`);
  });
  engine.on('log.entry', ({ level, text }) => {
    if (level === 'warn' || level === 'error') log.write(level, text);
  });
  engine.on('engine.stalled', ({ code, message }) => log.write('error', `${code}: ${message}`));
  engine.onReconnect((failure) => {
    if (failure) log.write('error', `The engine is gone: ${failure.message}`);
    else log.write('info', "Reconnected after the engine's process ended.");
  });
}

function hasFailed({ state }: Task): boolean {
  return state === 'failed';
}

function describe({ id, kind, state, bytes, source, error }: Task): string {
  const why = state === 'failed' && error ? ` (${error.code}) ${error.message}` : '';
  return `Task ${id} (${kind}) ${state} at ${bytes} bytes: ${source}${why}`;
}
