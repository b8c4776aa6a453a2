import { dirname } from 'node:path';
import { isRemoteAddress } from '../../../../shared/address.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { notFound } from '../../../base/fs/errors.ts';
import { adaptName } from '../../../base/fs/file-names.ts';
import { acceptAddress, addressLiesWithin, type Address } from '../../backends/open.ts';
import type { TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import type { CopySpec } from './spec.ts';

/** Nothing is asked of the server yet: it may be away, and a task can wait for it. */
export function draftFromServer(
  { text, host, name: ownName }: Address,
  dir: string,
  name = adaptName(ownName, {
    windowsNames: process.platform === 'win32' && !isRemoteAddress(dir),
  }),
): TaskDraft<CopySpec> {
  return {
    kind: 'copy',
    host,
    source: text,
    name,
    dir,
    spec: { parent: text, name: '', saveAs: name },
  };
}

export async function draftCopy(
  typed: string,
  target: Address,
  services: Services,
): Promise<TaskDraft<CopySpec>> {
  const address = await acceptAddress(typed, services, 'borrowed');
  const { text: source, name } = address;
  const dir = target.text;
  const intoItself = (): SluiceError =>
    new SluiceError('copy-into-itself', msg('copy.intoItself', { source }));
  if (isRemoteAddress(source)) {
    if (await addressLiesWithin(dir, source, services)) throw intoItself();
    const draft = draftFromServer(address, dir);
    return { ...draft, spec: { ...draft.spec, mountPoints: await mountPointsOf([dir], services) } };
  }

  const parent = dirname(source);
  const entry = await services.workers.quick('statEntry', source);
  if (!entry) throw notFound(source);
  const isFolder = entry.kind === 'folder';
  if (isFolder && (await addressLiesWithin(dir, source, services))) throw intoItself();
  if (
    (await addressLiesWithin(dir, parent, services)) &&
    (await addressLiesWithin(parent, dir, services))
  ) {
    throw new SluiceError('copy-into-itself', msg('copy.ontoItself', { source }));
  }
  const mountPoints = await mountPointsOf([isFolder ? source : parent, dir], services);
  const isDrive = parent === source;
  const spec = isDrive ? { parent, name: '', saveAs: nameOfDrive(source) } : { parent, name };
  const draft = { kind: 'copy', host: target.host, source, dir } as const;
  return { ...draft, name: spec.saveAs ?? name, spec: { ...spec, mountPoints } };
}

/** `D` for `D:\`, and `photos` for `\\nas\photos\`. */
export function nameOfDrive(root: string): string {
  return root.split(/[\\/:]/).findLast(Boolean) ?? 'root';
}

async function mountPointsOf(addresses: string[], { workers }: Services): Promise<string[]> {
  const local = addresses.filter((address) => !isRemoteAddress(address));
  const found = await Promise.all(local.map((path) => workers.quick('mountPointOf', path)));
  return [...new Set(found.filter((path) => path !== undefined))];
}
