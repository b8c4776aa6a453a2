import { basename, dirname, join } from 'node:path';
import {
  downloadEditMethods,
  type DownloadDescription,
  type DownloadEdit,
} from '../../../../shared/api/download-edits.ts';
import { parseCall } from '../../../../shared/api/parse-call.ts';
import { parseBytes } from '../../../../shared/parse-bytes.ts';
import type { Task } from '../../../../shared/task.ts';
import { withoutCredentials } from '../../../../shared/redact.ts';
import { traitsOf } from '../../../../shared/task-kinds.ts';
import { isWebLink } from '../../web-links.ts';
import { accessOf, connectionsOf, whenSet } from '../option-effects.ts';
import { ACCESS_OPTIONS, readOptions, type OptionName, type Options } from '../options.ts';
import { defaultDownloadOptions } from '../reported-options.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable, Session } from '../session.ts';
import { STOPPED } from '../task-pages.ts';

const FIXED_ONCE_ADDED: OptionName[] = [
  'max-tries',
  'retry-wait',
  'timeout',
  'allow-overwrite',
  'auto-file-renaming',
];
const EDITABLE: OptionName[] = [
  ...ACCESS_OPTIONS,
  'dir',
  'out',
  'split',
  'max-connection-per-server',
  'checksum',
  'lowest-speed-limit',
];

/**
 * Whoever changes a task's source chooses what is written, so the task must lie where callers may
 * write, whoever added it.
 */
async function describeForEdit(task: Task, session: Session): Promise<DownloadDescription> {
  const description =
    traitsOf(task.kind).isPlainDownload &&
    (await session.engine.call('downloads.describe', { id: task.id }));
  if (!description) throw new RpcError(`GID#${session.gids.of(task.id)} is not a plain download.`);
  await session.folders.admit(task.dir, description.name ?? undefined);
  return description;
}

async function edit({ id }: Task, changes: DownloadEdit, { engine }: Session): Promise<void> {
  // An engine in this process trusts its callers.
  parseCall(downloadEditMethods, 'downloads.edit', { id, changes });
  await engine.call('downloads.edit', { id, changes });
}

async function destinationFor(task: Task, name: string | null, options: Options, session: Session) {
  const { dir, out } = options;
  if (!dir && !out) return {};
  const folder = await session.folders.admit(dir || task.dir, out || (name ?? undefined));
  return out ? { dir: dirname(join(folder, out)), name: basename(out) } : { dir: folder };
}

async function readTaskOptions(task: Task, { engine, givenOptions }: Session): Promise<Options> {
  const { name, connections, checksum, lowestSpeed } =
    (await engine.call('downloads.describe', { id: task.id })) ?? {};
  // Front ends repeat a download by passing these to addUri, where a GID would be taken.
  const { gid, pause, out, checksum: givenChecksum, ...given } = givenOptions.get(task.id) ?? {};
  return {
    ...defaultDownloadOptions(await engine.call('settings.get', {})),
    ...(connections && { split: String(connections) }),
    ...given,
    dir: task.dir,
    'max-download-limit': String(task.speedLimit),
    'lowest-speed-limit': String(lowestSpeed ?? 0),
    ...(name && { out: name }),
    ...(checksum && { checksum: `${checksum.algorithm.replace('sha', 'sha-')}=${checksum.hex}` }),
  };
}

export const editingMethods: MethodTable = {
  'aria2.getOption': async (params, session) =>
    readTaskOptions(await session.gids.find(params.text(0)), session),

  async 'aria2.changeOption'(params, session) {
    const { engine, gids, givenOptions } = session;
    const [task, options] = [await gids.find(params.text(0)), readOptions(params.struct(1))];
    if (STOPPED.includes(task.state)) {
      throw new RpcError(`Cannot change option for GID#${gids.of(task.id)}`);
    }
    const before = await readTaskOptions(task, session);
    const changes = (name: OptionName): boolean => (options[name] ?? before[name]) !== before[name];
    const fixed = FIXED_ONCE_ADDED.find(changes);
    if (fixed) throw new RpcError(`Sluice cannot change ${fixed} once a download is added.`);

    const merged = { ...givenOptions.get(task.id), ...options };
    if (EDITABLE.some(changes)) {
      const { name, urls } = await describeForEdit(task, session);
      const edited: DownloadEdit = {
        ...(await destinationFor(task, name, options, session)),
        connections: connectionsOf(options) && connectionsOf(merged),
        checksum: whenSet(options.checksum, (checksum) => checksum || null),
        lowestSpeed: whenSet(options['lowest-speed-limit'], Number),
        access: ACCESS_OPTIONS.some(changes) ? accessOf(urls[0] ?? '', merged) : undefined,
      };
      await edit(task, edited, session);
    }
    const speedLimit = whenSet(options['max-download-limit'], parseBytes);
    if (speedLimit !== undefined) {
      await engine.call('tasks.update', { selection: { ids: [task.id] }, changes: { speedLimit } });
    }
    givenOptions.set(task.id, merged);
    return 'OK';
  },

  async 'aria2.changeUri'(params, session) {
    const [gid, fileIndex] = [params.text(0), params.integer(1, 1)];
    const [unwanted, added] = [params.texts(2), params.texts(3).filter(isWebLink)];
    const position = params.position(4);
    const task = await session.gids.find(gid);
    if (STOPPED.includes(task.state)) {
      throw new RpcError(`Cannot remove URIs from GID#${session.gids.of(task.id)}`);
    }
    if (fileIndex > 1) throw new RpcError('fileIndex is out of range');

    const before = (await describeForEdit(task, session)).urls;
    const removed = new Set(unwanted.filter(isWebLink).map((link) => new URL(link).href));
    const kept = before.filter((link) => !removed.has(withoutCredentials(link)));
    const urls = kept.toSpliced(position ?? kept.length, 0, ...added);
    const [first] = urls;
    if (first === undefined) {
      throw new RpcError('A download must keep one http or https link. Add one in the same call.');
    }
    if (added.length > 0 || kept.length < before.length) {
      // A server that a caller chose gets only the caller's headers and logins, not the user's.
      const movesAway = new URL(first).origin !== new URL(before[0] ?? first).origin;
      const given = session.givenOptions.get(task.id) ?? {};
      await edit(task, { urls, access: movesAway ? accessOf(first, given) : undefined }, session);
    }
    return [before.length - kept.length, added.length];
  },
};
