import { stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import type { DownloadItem } from '../../shared/api/downloads.ts';
import type { EngineClient } from '../../shared/api/index.ts';
import { SluiceError, toErrorInfo } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import { withoutCredentials } from '../../shared/redact.ts';
import type { Task } from '../../shared/task.ts';
import { withoutItems, type GatheredLinks } from './link-list.ts';
import { nameFromLink } from './link-names.ts';
import { listTasks } from './task-selection.ts';

const sizeOf = async (path: string): Promise<number | undefined> =>
  (await stat(path).catch(() => undefined))?.size;

async function isComplete({ path, bytes }: Task, folder: string, { name }: DownloadItem) {
  if (path === null || dirname(path) !== folder) return false;
  return (
    (name === undefined || basename(name) === basename(path)) && bytes === (await sizeOf(path))
  );
}

/**
 * For `-c`. Links that Sluice has finished downloading to `dir` are not downloaded again. A file
 * from another program cannot be verified, so its link fails unless `hasConflictPolicy` is set.
 */
export async function withoutCompleted(
  engine: EngineClient,
  links: GatheredLinks,
  dir: string,
  hasConflictPolicy: boolean,
): Promise<GatheredLinks> {
  const known = await engine.call('links.known', { urls: links.items.map(({ url }) => url) });
  const ids = known.flatMap(({ taskId }) => taskId ?? []);
  const tasks = new Map((await listTasks(engine, { ids })).map((task) => [task.id, task]));
  const earlier = new Map(known.map(({ index, taskId }) => [index, tasks.get(taskId ?? 0)]));
  const [completed, problems, removed] = [[] as Task[], [...links.problems], new Set<number>()];
  for (const [index, item] of links.items.entries()) {
    const path = resolve(dir, item.dir ?? '', item.name ?? (nameFromLink(item.url) || '_'));
    const task = earlier.get(index);
    if (task?.state === 'done' && (await isComplete(task, dirname(path), item))) {
      completed.push(task);
      removed.add(index);
    } else if (!hasConflictPolicy && (task?.state ?? 'done') === 'done' && (await sizeOf(path))) {
      const error = new SluiceError('destination-exists', msg('command.cannotContinue', { path }));
      const source = withoutCredentials(item.url);
      problems.push({ source, line: links.lines[index], error: toErrorInfo(error) });
      removed.add(index);
    }
  }
  return { ...withoutItems(links, removed), problems, completed };
}
