import { join } from 'node:path';
import type { DownloadDescription } from '../../../../shared/api/download-edits.ts';
import type { Listing } from '../../../../shared/api/task-rows.ts';
import { hasCode } from '../../../../shared/errors.ts';
import type { ByteRange, Task } from '../../../../shared/task.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import { TimeSlice } from '../../../base/async/time-slice.ts';
import type { CallParams, Struct } from '../call-params.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable, Session } from '../session.ts';
import { bitfieldOf, filesOf, plainStatusOf, urisOf } from '../status.ts';
import {
  ACTIVE,
  lengthOf,
  readSelected,
  readSpan,
  spanOf,
  STOPPED,
  STOPPED_LIST,
  WAITING_LIST,
} from '../task-pages.ts';

/** Tasks that are described between two turns of the event loop. */
const SLICE_SIZE = 200;

/** A task may be removed while a list is being put together. */
function orWhenGone<Value>(fallback: Value): (error: unknown) => Value {
  return (error) => {
    if (hasCode(error, 'unknown-task')) return fallback;
    throw error;
  };
}

async function describe(
  task: Task,
  { engine }: Session,
): Promise<Pick<DownloadDescription, 'urls' | 'name'>> {
  const found = await engine.call('downloads.describe', { id: task.id }).catch(orWhenGone(null));
  return { urls: found?.urls.map(withoutCredentials) ?? [task.source], name: found?.name ?? null };
}

async function readFiles(task: Task, session: Session): Promise<Struct[]> {
  const { urls, name } = await describe(task, session);
  return filesOf(task, task.path ?? (name === null ? '' : join(task.dir, name)), urls);
}

async function readSegments(task: Task, { engine }: Session): Promise<ByteRange[]> {
  if (task.bytes === 0) return [];
  if (task.state === 'done') return [{ start: 0, end: task.bytes }];
  const details = await engine.call('tasks.details', { id: task.id }).catch(orWhenGone(null));
  return details?.segments ?? [];
}

/** No keys means all. The engine is asked only for what is wanted. */
async function readStatus(task: Task, keys: Set<string>, session: Session): Promise<Struct> {
  const wants = (key: string): boolean => keys.size === 0 || keys.has(key);
  const status = plainStatusOf(task, session.gids.of(task.id));
  if (wants('files')) status.files = await readFiles(task, session);
  if (wants('bitfield') && task.totalBytes) {
    status.bitfield = bitfieldOf(task, await readSegments(task, session));
  }
  return Object.fromEntries(Object.entries(status).filter(([key]) => wants(key)));
}

async function readStatuses(tasks: Task[], keys: Set<string>, session: Session) {
  const statuses: Struct[] = [];
  const slice = new TimeSlice();
  for (let start = 0; start < tasks.length; start += SLICE_SIZE) {
    if (slice.isOver) await slice.next();
    const batch = tasks.slice(start, start + SLICE_SIZE);
    statuses.push(...(await Promise.all(batch.map((task) => readStatus(task, keys, session)))));
  }
  return statuses;
}

function keysAt(params: CallParams, index: number): Set<string> {
  return new Set(params.has(index) ? params.texts(index) : []);
}

async function tellPage(listing: Listing, params: CallParams, session: Session) {
  const [offset, num, keys] = [params.integer(0), params.integer(1, 0), keysAt(params, 2)];
  const span = spanOf(offset, num, await lengthOf(session.engine, listing));
  const tasks = await readSpan(session.engine, listing, span);
  return readStatuses(offset < 0 ? tasks.reverse() : tasks, keys, session);
}

export const statusMethods: MethodTable = {
  'aria2.tellStatus': async (params, session) =>
    readStatus(await session.gids.find(params.text(0)), keysAt(params, 1), session),

  'aria2.tellActive': async (params, session) =>
    readStatuses(
      await readSelected(session.engine, { states: ACTIVE }),
      keysAt(params, 0),
      session,
    ),

  'aria2.tellWaiting': (params, session) => tellPage(WAITING_LIST, params, session),
  'aria2.tellStopped': (params, session) => tellPage(STOPPED_LIST, params, session),

  'aria2.getFiles': async (params, session) =>
    readFiles(await session.gids.find(params.text(0)), session),

  async 'aria2.getUris'(params, session) {
    const task = await session.gids.find(params.text(0));
    if (STOPPED.includes(task.state)) {
      throw new RpcError(`No URI data is available for GID#${session.gids.of(task.id)}`);
    }
    return urisOf(task, (await describe(task, session)).urls);
  },

  /** Only BitTorrent has peers. */
  async 'aria2.getPeers'(params, { gids }) {
    const task = await gids.find(params.text(0));
    if (!STOPPED.includes(task.state)) return [];
    throw new RpcError(`No peer data is available for GID#${gids.of(task.id)}`);
  },

  async 'aria2.getServers'(params, session) {
    const task = await session.gids.find(params.text(0));
    if (task.state !== 'running') {
      throw new RpcError(`No active download for GID#${session.gids.of(task.id)}`);
    }
    const { connections } = await session.engine.call('tasks.details', { id: task.id });
    const { urls } = await describe(task, session);
    const servers = connections.map(({ host, bytesPerSecond }) => {
      const uri = urls.find((url) => URL.canParse(url) && new URL(url).host === host) ?? urls[0];
      return { uri, currentUri: uri, downloadSpeed: String(Math.round(bytesPerSecond)) };
    });
    return [{ index: '1', servers }];
  },
};
