import { homedir, release } from 'node:os';
import { app } from 'electron';
import type { EngineClient } from '../../../shared/api/index.ts';
import { hasTray } from '../tray/find-tray.ts';
import type { RotatingLog } from './rotating-log.ts';

const LOG_LINES = 200;

/** Numbers, switches and the lengths of lists. Text is left out, as any of it may be a secret. */
function nonSecretLines(values: object, prefix = ''): string[] {
  return Object.entries(values).flatMap(([key, value]: [string, unknown]) => {
    const name = prefix + key;
    if (typeof value === 'number' || typeof value === 'boolean') return [`${name}: ${value}`];
    if (Array.isArray(value)) return [`${name}: a list of ${value.length}`];
    return typeof value === 'object' && value ? nonSecretLines(value, `${name}.`) : [];
  });
}

/** A report to paste into a message. */
export async function gatherDiagnostics(engine: EngineClient, log: RotatingLog): Promise<string> {
  // It is needed most when the engine does not answer.
  const linesOf = (answer: Promise<object>) => answer.then(nonSecretLines, () => ['No answer.']);
  const { electron, node } = process.versions;
  const { XDG_CURRENT_DESKTOP, XDG_SESSION_TYPE } = process.env;
  const lines = [
    `Sluice ${app.getVersion()} (Electron ${electron}, Node ${node})`,
    [process.platform, release(), process.arch, XDG_CURRENT_DESKTOP, XDG_SESSION_TYPE]
      .filter(Boolean)
      .join(' '),
    `Locale ${app.getLocale()}, ${(await hasTray()) ? 'with' : 'without'} a tray`,
    ...['', '# Queue', ...(await linesOf(engine.call('queue.summary', {})))],
    ...['', '# Settings', ...(await linesOf(engine.call('settings.get', {})))],
    ...['', '# Log', ...(await log.lastLines(LOG_LINES))],
  ];
  const report = lines.join('\n');
  return homedir().length > 1 ? report.replaceAll(homedir(), '~') : report;
}
