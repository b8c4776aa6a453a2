import type { InputAttributes } from 'ssh2';
import { hasCode } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { StagedFile, StageRequest, Stamp } from '../location.ts';
import { isPrivate, unstoppable } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import { wirePath, type SftpSession } from './sftp-session.ts';
import { isRefusal, withAdvice } from '../remote/remote-errors.ts';

const MAX_BYTES_UNANSWERED = 4 << 20;
/** The server answers nothing else while it flushes, which many small files could not afford. */
const FLUSHED_FROM_BYTES = 1 << 20;
const MAX_SECONDS = 2 ** 32 - 1;

/** Sets what the server lets us set. */
export async function stamp(
  session: SftpSession,
  path: string,
  { mtimeMs, mode }: Stamp,
  call: CallOptions,
): Promise<void> {
  const mtime = Math.min(Math.max(0, Math.floor(mtimeMs / 1000)), MAX_SECONDS);
  const set = (attributes: InputAttributes): Promise<boolean> =>
    session
      .ask(path, call, (sftp, done) => sftp.setstat(wirePath(path), attributes, done))
      .then(
        () => true,
        (error: unknown) => {
          if (isRefusal(error)) return false;
          throw error;
        },
      );
  const times = { atime: Math.floor(Date.now() / 1000), mtime };
  if (mode === undefined || !(await set({ ...times, mode: mode & 0o3777 }))) await set(times);
}

/** Opens what an earlier run left, if the server lets us write on in the middle of it. */
async function reopen(
  session: SftpSession,
  via: string,
  offset: number,
  call: CallOptions,
): Promise<Buffer | undefined> {
  let handle: Buffer | undefined;
  try {
    const opened = (handle = await session.openHandle(via, call, (sftp, done) =>
      sftp.open(wirePath(via), 'r+', done),
    ));
    const last = Buffer.alloc(1);
    const isThere = await session.ask<number>(via, call, (sftp, done) =>
      sftp.read(opened, last, 0, 1, offset - 1, done),
    );
    if (isThere)
      await session.ask(via, call, (sftp, done) =>
        sftp.write(opened, last, 0, 1, offset - 1, done),
      );
    if (isThere) return opened;
  } catch (error) {
    if (!hasCode(error, 'not-found', 'permission-denied', 'unsupported', 'io')) {
      if (handle) void session.closeHandle(via, handle);
      throw error;
    }
  }
  if (handle) await awaitPeer(session.closeHandle(via, handle).catch(ignore), session, call);
  return undefined;
}

async function create(
  session: SftpSession,
  { path, via, mode }: StageRequest,
  call: CallOptions,
): Promise<Buffer> {
  // Without a mode, the server's default applies.
  const attributes = mode === undefined ? {} : { mode: (mode & 0o777) | 0o600 };
  const open = (flags: 'w' | 'wx'): Promise<Buffer> =>
    session.openHandle(path, call, (sftp, done) =>
      sftp.open(wirePath(via), flags, attributes, done),
    );
  // A leftover partial file would keep its own mode, which may be wider or may forbid writing.
  const handle = await open('wx').catch(async (error: unknown) => {
    if (!isRefusal(error)) throw error;
    await session.ask(via, call, (sftp, done) => sftp.unlink(wirePath(via), done)).catch(ignore);
    return open('w');
  });
  // Not every server applies the mode of an open. Requests on one handle are served in order.
  if (isPrivate(mode))
    void session.send(path, (sftp, done) => sftp.fsetstat(handle, attributes, done));
  return handle;
}

/** Keeps many writes under way. What it hands to a later run is the number of confirmed bytes. */
export async function stageUpload(
  session: SftpSession,
  request: StageRequest,
  call: CallOptions,
  publish: StagedFile['publish'],
): Promise<StagedFile> {
  const { path, via, size, resume } = request;
  const recorded = typeof resume === 'number' ? resume : 0;
  const reopened = recorded > 0 ? await reopen(session, via, recorded, call) : undefined;
  const offset = reopened ? recorded : 0;
  const handle = reopened ?? (await create(session, request, call));
  let canFlush = size >= FLUSHED_FROM_BYTES && session.offers('fsync');
  const unanswered: { end: number; answer: Promise<void> }[] = [];
  let [sent, confirmed] = [offset, offset];
  let closing: Promise<void> | undefined;

  async function awaitOldest(): Promise<void> {
    const { end, answer } = unanswered[0] as (typeof unanswered)[number];
    await awaitPeer(answer, session, call).catch((error: unknown) => {
      // This version of the protocol has no status for a full disk.
      throw hasCode(error, 'io') ? withAdvice(error, msg('server.mayBeFull')) : error;
    });
    unanswered.shift();
    confirmed = end;
  }
  async function flush(): Promise<number> {
    const covered = confirmed;
    if (canFlush && covered > offset) {
      // A server is silent while its disk works.
      const slowCall = { ...unstoppable(call), timeoutMs: call.timeoutMs * 4 };
      await session
        .ask(path, slowCall, (sftp, done) => sftp.ext_openssh_fsync(handle, done))
        .catch((error: unknown) => {
          // A server may offer the extension and then forbid it. A disk error is still an error.
          if (!hasCode(error, 'permission-denied', 'unsupported')) throw error;
          canFlush = false;
        });
    }
    return covered;
  }

  return {
    offset,
    async write(chunk) {
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      for (let start = 0; start < bytes.length;) {
        while (sent - confirmed >= MAX_BYTES_UNANSWERED || unanswered.length >= 128)
          await awaitOldest();
        // Up to this length, the library copies the bytes at once.
        const length = Math.min(bytes.length - start, session.sftp._maxWriteLen);
        const answer = session.send(path, (sftp, done) =>
          sftp.write(handle, bytes, start, length, sent, done),
        );
        start += length;
        unanswered.push({ end: (sent += length), answer });
      }
    },
    flush,
    async seal() {
      while (unanswered.length > 0) await awaitOldest();
      await flush();
      await awaitPeer((closing = session.closeHandle(path, handle)), session, call);
      await stamp(session, via, request, call);
    },
    publish,
    close() {
      (closing ??= session.closeHandle(path, handle)).catch(ignore);
      return Promise.resolve();
    },
  };
}
