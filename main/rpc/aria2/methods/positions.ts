import type { EngineClient } from '../../../../shared/api/index.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable } from '../session.ts';
import { lengthOf, readSpan, WAITING_LIST } from '../task-pages.ts';

/** Moves tasks in front of the one that now has this position in the waiting list, or to the end. */
export async function moveBefore(engine: EngineClient, ids: number[], position: number) {
  const span = { offset: Math.min(position, Number.MAX_SAFE_INTEGER), count: 1 };
  const [next] = await readSpan(engine, WAITING_LIST, span);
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
    const current = await engine.call('rows.indexOf', { listing: WAITING_LIST, id });
    const last = (await lengthOf(engine, WAITING_LIST)) - 1;
    const origin = new Map([
      ['POS_SET', 0],
      ['POS_CUR', current ?? 0],
      ['POS_END', last],
    ]).get(how);
    if (origin === undefined) throw new RpcError('Illegal argument.');
    if (current === null) throw new RpcError(`GID#${gids.of(id)} not found in the waiting queue.`);
    const position = Math.max(0, Math.min(last, origin + steps));
    // A task that moves back leaves a gap in front of its new position.
    if (position !== current)
      await moveBefore(engine, [id], position > current ? position + 1 : position);
    return position;
  },
};
