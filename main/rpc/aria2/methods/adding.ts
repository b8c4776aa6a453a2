import { downloadMethods, type DownloadItem } from '../../../../shared/api/downloads.ts';
import { parseCall } from '../../../../shared/api/parse-call.ts';
import { parseChecksum } from '../../../../shared/checksum.ts';
import { messageOf } from '../../../../shared/errors.ts';
import { isWebLink } from '../../web-links.ts';
import type { CallParams } from '../call-params.ts';
import { accessOf, connectionsOf, isSelected, submissionOf, whenSet } from '../option-effects.ts';
import { readOptions, type Options } from '../options.ts';
import { RpcError } from '../rpc-error.ts';
import type { MethodTable, Session } from '../session.ts';
import { moveBefore } from './positions.ts';

const NO_TORRENTS = 'Sluice does not support BitTorrent.';

function optionsAt(params: CallParams, index: number, { defaults }: Session): Options {
  const given = readOptions(params.has(index) ? params.struct(index) : {});
  // As in aria2, a download's headers add to the global ones.
  // A retry passes the global ones back, and they must not be sent twice.
  const lines = [defaults.header, given.header].flatMap((text) => text?.split('\n') ?? []);
  const header = [...new Set(lines)].filter(Boolean).join('\n');
  return { ...defaults, ...given, ...(header && { header }) };
}

/** An item with the links that callers may use, the first as its own and the rest as mirrors. */
function withWebLinks(links: string[]): Pick<DownloadItem, 'url' | 'mirrors'> {
  const [url, ...mirrors] = links.map((link) => link.trim()).filter(isWebLink);
  if (url !== undefined) return { url, mirrors };
  const isMagnet = links.some((link) => /^magnet:/i.test(link));
  throw new RpcError(
    `No URI to download. ${isMagnet ? NO_TORRENTS : 'Callers may add only http and https links.'}`,
  );
}

/** Adds all the items or none. */
async function add(items: DownloadItem[], options: Options, session: Session): Promise<number[]> {
  const { engine, folders } = session;
  const dir = await folders.admit(options.dir || undefined);
  for (const { name } of items) if (name !== undefined) await folders.admit(dir, name);
  const { params } = parseCall(downloadMethods, 'downloads.add', {
    // Assembling a video playlist could start a local program.
    items: items.map((item) => ({ ...item, as: 'file' })),
    dir,
    connections: connectionsOf(options),
    lowestSpeed: whenSet(options['lowest-speed-limit'], Number),
    // Front ends retry a download by adding it again, and aria2 then resumes its partial file.
    resumeFailed: true,
    ...accessOf(items[0]?.url ?? '', options),
    ...submissionOf(options),
  });
  const { ids, rejected } = await engine.call('downloads.add', params);
  if (rejected[0]) {
    await engine.call('tasks.control', { action: 'remove', selection: { ids } });
    throw new RpcError(rejected[0].error.message);
  }
  for (const id of ids) session.givenOptions.set(id, options);
  return ids;
}

/** The task is held until it has its GID, so that no notification names it by another. */
async function addWithGid(item: DownloadItem, gid: string, options: Options, session: Session) {
  const id = await session.gids.choose(gid.toLowerCase(), async () => {
    const [added = 0] = await add([item], { ...options, pause: 'true' }, session);
    return added;
  });
  if (options.pause !== 'true') {
    await session.engine.call('tasks.control', { action: 'resume', selection: { ids: [id] } });
  }
  return [id];
}

async function readMetalink(base64: string, { engine }: Session): Promise<DownloadItem[]> {
  const unreadable = 'Could not parse Metalink XML document.';
  const { format, items, problems } = await engine
    .call('links.read', { from: { base64 }, patterns: false })
    .catch((error: unknown) => {
      throw new RpcError(`${unreadable} ${messageOf(error)}`);
    });
  if (format !== 'metalink') throw new RpcError(unreadable);
  // The answer cannot say that one of the files was left out.
  if (problems[0]) throw new RpcError(`${problems[0].source}: ${problems[0].error.message}`);
  return items;
}

export const addingMethods: MethodTable = {
  async 'aria2.addUri'(params, session) {
    const links = params.texts(0);
    const [options, position] = [optionsAt(params, 1, session), params.position(2)];
    if (links.length === 0) throw new RpcError('URI is not provided.');
    const item = {
      ...withWebLinks(links),
      name: options.out || undefined,
      checksum: options.checksum ? parseChecksum(options.checksum) : undefined,
    };
    const ids = await (options.gid
      ? addWithGid(item, options.gid, options, session)
      : add([item], options, session));
    if (position !== undefined) await moveBefore(session.engine, ids, position);
    return ids.map((id) => session.gids.of(id))[0];
  },

  async 'aria2.addMetalink'(params, session) {
    const [base64, options] = [params.text(0), optionsAt(params, 1, session)];
    const position = params.position(2);
    const items = (await readMetalink(base64, session))
      .filter((_item, index) => isSelected(index + 1, options))
      .map(({ url, mirrors = [], name, checksum, size, pieces }) => {
        return { ...withWebLinks([url, ...mirrors]), name, checksum, size, pieces };
      });
    const ids = await add(items, options, session);
    if (position !== undefined) await moveBefore(session.engine, ids, position);
    return ids.map((id) => session.gids.of(id));
  },

  'aria2.addTorrent'() {
    throw new RpcError(NO_TORRENTS);
  },
};
