import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import type { Stats } from 'ssh2';
import { hasCode } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { PART_SUFFIX } from '../../../base/fs/file-names.ts';
import { childPath, parentPath } from '../paths.ts';
import { ignoreMissing, noLinks } from '../remote/remote-errors.ts';
import { unstoppable } from '../remote/remote.ts';
import { wirePath, type SftpSession } from './sftp-session.ts';

// OpenSSH takes the two paths of SYMLINK in the opposite order to the draft standard. Other
// servers follow one or the other, and the wrong order makes a link at the target's path.

const isSwappedOn = new WeakMap<SftpSession, Promise<boolean>>();

export async function readLink(
  session: SftpSession,
  path: string,
  call: CallOptions,
): Promise<string> {
  const target = await session.ask<string>(path, call, (sftp, done) =>
    sftp.readlink(wirePath(path), done),
  );
  if (!target.startsWith('/')) return target;
  // ProFTPD resolves a relative target before it reports it. The link's size is that of its real text.
  const [{ size }, folder] = await Promise.all([
    session.ask<Stats>(path, call, (sftp, done) => sftp.lstat(wirePath(path), done)),
    session.ask<string>(path, call, (sftp, done) =>
      sftp.realpath(wirePath(parentPath(path)), done),
    ),
  ]);
  const relative = posix.relative(folder, target) || '.';
  const spellings = [target, relative, `./${relative}`, `${relative}/`];
  return spellings.find((text) => Buffer.byteLength(text) === size) ?? target;
}

function unlink(session: SftpSession, path: string, call: CallOptions): Promise<void> {
  return session.ask(path, call, (sftp, done) => sftp.unlink(wirePath(path), done));
}

/** Links one unused name beside `path` to another, which is harmless in either order. */
async function probeOrder(session: SftpSession, path: string, call: CallOptions): Promise<boolean> {
  const unusedName = (): string =>
    childPath(parentPath(path), randomBytes(8).toString('hex') + PART_SUFFIX);
  const [target, link] = [unusedName(), unusedName()];
  await session.ask(path, call, (sftp, done) =>
    sftp.symlink(wirePath(target), wirePath(link), done),
  );
  const made = await unlink(session, link, call).then(() => true, ignoreMissing);
  if (!made) await unlink(session, target, call);
  return !made;
}

export async function makeLink(
  session: SftpSession,
  path: string,
  target: string,
  call: CallOptions,
): Promise<void> {
  const probing = isSwappedOn.get(session) ?? probeOrder(session, path, unstoppable(call));
  isSwappedOn.set(session, probing);
  const isSwapped = await probing.catch((error: unknown) => {
    isSwappedOn.delete(session);
    throw hasCode(error, 'unsupported', 'not-found') ? noLinks(session.displayPathOf(path)) : error;
  });
  const [first, second] = isSwapped ? [wirePath(path), target] : [target, wirePath(path)];
  await session.ask(path, call, (sftp, done) => sftp.symlink(first, second, done));
  if ((await readLink(session, path, unstoppable(call))) === target) return;
  // A server that confines its users may rewrite the target.
  await unlink(session, path, unstoppable(call)).catch(ignore);
  throw noLinks(session.displayPathOf(path));
}
