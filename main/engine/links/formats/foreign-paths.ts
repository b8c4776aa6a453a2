import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { safeFileName } from '../../../base/fs/file-names.ts';

/** A path that someone else wrote, with every part made safe. Throws if it leads outside. */
export function confinedPath(path: string): string {
  const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const safe = parts.map(safeFileName);
  if (/^(?:[/\\]|[a-z]:)/i.test(path) || safe.includes('')) {
    throw new SluiceError('invalid-name', msg('links.path-outside', { path }));
  }
  return safe.join('/');
}

export function confined<File extends { name?: string; dir?: string }>(file: File): File {
  return {
    ...file,
    ...(file.name !== undefined && { name: confinedPath(file.name) }),
    ...(file.dir !== undefined && { dir: confinedPath(file.dir) }),
  };
}
