import { dirname } from 'node:path';
import { isRemoteAddress } from '../../../../shared/address.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { safeFileName } from '../../../base/fs/file-names.ts';
import { acceptAddress, addressLiesWithin, type Address } from '../../backends/open.ts';
import type { TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import type { CopySpec } from './spec.ts';

/** On Windows a name from a link could hold `\` or name a device. */
function localName(name: string): string {
  return process.platform === 'win32' ? safeFileName(name) || 'download' : name;
}

/** Nothing is asked of the server yet: it may be away, and a task can wait for it. */
export function draftFromServer(
  { text, host, name: ownName }: Address,
  dir: string,
  name = isRemoteAddress(dir) ? ownName : localName(ownName),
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
    new SluiceError('copy-into-itself', `The folder ${source} cannot be copied into itself.`);
  if (isRemoteAddress(source)) {
    if (await addressLiesWithin(dir, source, services)) throw intoItself();
    return draftFromServer(address, dir);
  }

  const parent = dirname(source);
  const entry = await services.workers.quick('statEntry', source);
  if (!entry) throw new SluiceError('not-found', `${source} does not exist.`);
  if (entry.kind === 'folder' && (await addressLiesWithin(dir, source, services)))
    throw intoItself();
  if (
    (await addressLiesWithin(dir, parent, services)) &&
    (await addressLiesWithin(parent, dir, services))
  ) {
    throw new SluiceError(
      'copy-into-itself',
      `${source} cannot be copied onto itself. Choose another folder.`,
    );
  }
  return { kind: 'copy', host: target.host, source, name, dir, spec: { parent, name } };
}
