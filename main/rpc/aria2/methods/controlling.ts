import type { TaskAction } from '../../../../shared/api/tasks.ts';
import type { TaskState } from '../../../../shared/task.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable } from '../session.ts';
import { ACTIVE, readSelected, STOPPED, WAITING } from '../task-pages.ts';

type Method = MethodTable[string];

/** Acts on one task, which must be in one of `states`. The answer is its GID. */
function onOne(action: TaskAction, states: TaskState[], refusal: (gid: string) => string): Method {
  return async (params, { engine, gids }) => {
    const { id } = await gids.find(params.text(0));
    const selection = { ids: [id], states };
    const { changed } = await engine.call('tasks.control', { action, selection });
    if (changed === 0) throw new RpcError(refusal(gids.of(id)));
    return gids.of(id);
  };
}

function onAll(action: TaskAction, states: TaskState[]): Method {
  return async (_params, { engine }) => {
    await engine.call('tasks.control', { action, selection: { states } });
    return 'OK';
  };
}

const PAUSABLE: TaskState[] = ['running', 'waiting'];
const pause = onOne('pause', PAUSABLE, (gid) => `GID#${gid} cannot be paused now`);
const pauseAll = onAll('pause', PAUSABLE);
const remove = onOne(
  'cancel',
  [...ACTIVE, ...WAITING],
  (gid) => `Active Download not found for GID#${gid}`,
);

const removeResult = onOne(
  'remove',
  STOPPED,
  (gid) => `Could not remove download result of GID#${gid}`,
);

// In aria2, the forced forms differ only in not contacting BitTorrent trackers.
export const controllingMethods: MethodTable = {
  'aria2.remove': remove,
  'aria2.forceRemove': remove,
  'aria2.pause': pause,
  'aria2.forcePause': pause,
  'aria2.pauseAll': pauseAll,
  'aria2.forcePauseAll': pauseAll,
  'aria2.unpause': onOne('resume', ['paused'], (gid) => `GID#${gid} cannot be unpaused now`),
  'aria2.unpauseAll': onAll('resume', ['paused']),

  async 'aria2.purgeDownloadResult'(_params, { engine, givenOptions }) {
    await engine.call('tasks.control', { action: 'remove', selection: { states: STOPPED } });
    const ids = [...givenOptions.keys()];
    const left = new Set((await readSelected(engine, { ids })).map(({ id }) => id));
    for (const id of ids) if (!left.has(id)) givenOptions.delete(id);
    return 'OK';
  },

  async 'aria2.removeDownloadResult'(params, session) {
    const { id } = await session.gids.find(params.text(0));
    await removeResult(params, session);
    session.givenOptions.delete(id);
    return 'OK';
  },
};
