import { createHash } from 'node:crypto';
import { access } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { forEachLimited } from '../../base/async/concurrency.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';
import type { Drafting, TaskDraft } from './task-runner.ts';

interface Match {
  id: number;
  /** It is done, but its file has since been moved or deleted. */
  resultIsGone: boolean;
}

/** What earlier commands left that a new command can continue. */
export interface ResumableTasks {
  /** The group of the very same command, if that is unfinished. */
  groupId: number | null;
  /** Other groups that may lose tasks to this command. */
  donorGroupIds: number[];
  /** Hands out each earlier task once. */
  take(draft: TaskDraft): Match | undefined;
}

function identityOf({
  kind,
  source,
  dir,
  name,
}: Pick<TaskDraft, 'kind' | 'source' | 'dir' | 'name'>): string {
  return `${kind}\0${source}\0${dir}\0${name}`;
}

/** Equal for commands that ask for the same results, whatever their limits and timeouts. */
export async function commandKeyOf<Item>(drafting: Drafting<Item>): Promise<string> {
  const hash = createHash('sha256');
  const lineOf = (item: Item): string => {
    try {
      const draft = drafting.draft(item);
      return `${identityOf(draft)}\0${draft.variant ?? ''}\n`;
    } catch (error) {
      if (error instanceof SluiceError) return '';
      throw error;
    }
  };
  await inSlices(drafting.items, (items) => void hash.update(items.map(lineOf).join('')));
  return hash.digest('hex');
}

/**
 * The same command gets all its tasks back, finished ones too. Another command gets only
 * unfinished ones, since a file finished for someone else may be out of date.
 */
export async function findResumableTasks(
  store: Store,
  commandKey: string,
  liveCommandGroups: ReadonlySet<number>,
): Promise<ResumableTasks> {
  const resumable = store.groups.resumable();
  const same = resumable.find((group) => group.commandKey === commandKey);
  const donorGroupIds = same
    ? []
    : resumable.map(({ id }) => id).filter((id) => !liveCommandGroups.has(id));
  const ids = same
    ? store.tasks.ids({ groupId: same.id })
    : donorGroupIds.flatMap((groupId) =>
        store.tasks.ids({ groupId, states: ['waiting', 'running', 'paused', 'failed'] }),
      );

  const idsByIdentity = new Map<string, number[]>();
  const results: [id: number, path: string][] = [];
  await inSlices(ids, (slice) => {
    for (const task of store.tasks.page({ ids: slice }, 0, slice.length)) {
      const identity = identityOf(task);
      const sameIds = idsByIdentity.get(identity);
      if (sameIds) sameIds.push(task.id);
      else idsByIdentity.set(identity, [task.id]);
      if (task.state === 'done' && task.path !== null && isAbsolute(task.path))
        results.push([task.id, task.path]);
    }
  });
  const gone = new Set<number>();
  await forEachLimited(results, 16, ([id, path]) => access(path).catch(() => void gone.add(id)));

  return {
    groupId: same?.id ?? null,
    donorGroupIds,
    take(draft) {
      const id =
        idsByIdentity.size === 0 ? undefined : idsByIdentity.get(identityOf(draft))?.shift();
      return id === undefined ? undefined : { id, resultIsGone: gone.has(id) };
    },
  };
}
