import type { EngineClient } from '../../../../shared/api/index.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable } from '../session.ts';
import { countTasks, readTasks, WAITING } from '../task-pages.ts';

/** Null for a task that does not wait. */
async function placeOf(engine: EngineClient, id: number): Promise<number | null> {
  const index = (await readTasks(engine, { states: WAITING })).findIndex((task) => task.id === id);
  return index < 0 ? null : index;
}

/** Moves tasks in front of the one that now has this place among the waiting, or to the end. */
export async function moveBefore(engine: EngineClient, ids: number[], place: number) {
  const span = { offset: Math.min(place, Number.MAX_SAFE_INTEGER), count: 1 };
  const [next] = await readTasks(engine, { states: WAITING }, span);
  if (next && ids.includes(next.id)) return;
  await engine.call('tasks.move', {
    selection: { ids },
    to: next ? { beforeId: next.id } : 'bottom',
  });
}

export const positionMethods: MethodTable = {
  async 'aria2.changePosition'(params, { engine, gids }) {
    const [gid, steps, how] = [params.text(0), params.integer(1), params.text(2)];
    const { id } = await gids.find(gid);
    const current = await placeOf(engine, id);
    const last = (await countTasks(engine, WAITING)) - 1;
    const origin = new Map([
      ['POS_SET', 0],
      ['POS_CUR', current ?? 0],
      ['POS_END', last],
    ]).get(how);
    if (origin === undefined) throw new RpcError('Illegal argument.');
    if (current === null) throw new RpcError(`GID#${gids.of(id)} not found in the waiting queue.`);
    const place = Math.max(0, Math.min(last, origin + steps));
    // A task that moves back leaves a gap in front of its new place.
    if (place !== current) await moveBefore(engine, [id], place > current ? place + 1 : place);
    return place;
  },
};
