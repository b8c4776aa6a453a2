import { PassThrough } from 'node:stream';
import { FTPError, type FTPContext } from 'basic-ftp';
import { ignore } from '../../../base/async/abort.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import type { StagedFile, StageRequest } from '../location.ts';
import { endedEarly, wrongSize } from '../remote/remote-errors.ts';
import { isPrivate } from '../remote/remote.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { modeForUpload, setMode } from './ftp-modes.ts';
import { formatTime } from './ftp-parse.ts';
import type { FtpPool, Lease } from './ftp-pool.ts';
import { sizeOf } from './ftp-stat.ts';

const CLOSE_WAIT_MS = 3000;

/** One STOR that the server has accepted. */
interface Store {
  source: PassThrough;
  /** Settles with the server's last reply. */
  transfer: Promise<unknown>;
  isOver: boolean;
}

/** Resolves once the server is taking bytes, or with its refusal. */
async function beginStore(
  connection: FtpConnection,
  path: string,
  offset: number,
  call: CallOptions,
): Promise<Store | FTPError> {
  const { client, sockets } = connection;
  const wirePath = connection.wirePath(path);
  const { prepareTransfer } = client;
  client.prepareTransfer = async (ftp: FTPContext) => {
    client.prepareTransfer = prepareTransfer;
    const reply = await prepareTransfer(ftp);
    // REST must come last before STOR (RFC 3659, 5.3). Unlike APPE, it cannot write at a wrong offset.
    return offset > 0 ? ftp.request(`REST ${offset}`) : reply;
  };
  const source = new PassThrough().on('error', ignore);
  const flowing = new Promise((resolve) => source.once('resume', resolve)).then(() =>
    sockets.dataReady(),
  );
  const store = { source, transfer: client.uploadFrom(source, wirePath), isOver: false };
  store.transfer.finally(() => (store.isOver = true)).catch(ignore);
  const begun = Promise.race([flowing, store.transfer]).then(
    () => store,
    (error: unknown) => {
      if (error instanceof FTPError && error.code >= 450) return error;
      throw error;
    },
  );
  return connection.wait(begun, path, call);
}

/** Sends no bytes. Returns whether the server allowed it. */
async function storeNothing(
  connection: FtpConnection,
  path: string,
  offset: number,
  call: CallOptions,
): Promise<boolean> {
  const store = await beginStore(connection, path, offset, call);
  if (store instanceof FTPError) return false;
  store.source.end();
  const accepted = store.transfer.then(
    () => true,
    (error: unknown) => {
      if (error instanceof FTPError && error.code >= 450) return false;
      throw error;
    },
  );
  return connection.wait(accepted, path, call);
}

/** Where an earlier upload can go on. A server may advertise REST and then forbid or ignore it. */
async function resumeOffset(
  connection: FtpConnection,
  via: string,
  sent: number,
  call: CallOptions,
): Promise<number> {
  const offset = Math.min(sent, (await sizeOf(connection, via, call)) ?? 0);
  if (offset === 0) return 0;
  if (
    (await storeNothing(connection, via, offset, call)) &&
    ((await sizeOf(connection, via, call)) ?? 0) >= offset
  )
    return offset;
  await connection.ask('REST 0', via, call);
  await connection.attempt('DELE', via, call);
  return 0;
}

async function setTime(
  connection: FtpConnection,
  path: string,
  mtimeMs: number,
  call: CallOptions,
): Promise<void> {
  const verb = connection.features.has('MFMT')
    ? 'MFMT'
    : connection.software === 'vsftpd'
      ? 'MDTM'
      : undefined;
  if (verb && mtimeMs > 0) await connection.attempt(`${verb} ${formatTime(mtimeMs)}`, path, call);
}

/** What it hands to a later run is the number of bytes sent. The server may have got fewer. */
export async function upload(
  pool: FtpPool,
  request: StageRequest,
  call: CallOptions,
): Promise<Omit<StagedFile, 'publish'>> {
  const { path, via, size, mtimeMs, resume } = request;
  const offset =
    typeof resume === 'number' && resume > 0
      ? await pool.use(call, (connection) => resumeOffset(connection, via, resume, call))
      : 0;
  let sent = offset;
  let lease: Lease | undefined;
  let store: Store | undefined;
  let mode: number | undefined;
  let interruptWrite: () => void = ignore;

  async function begin(connection: FtpConnection): Promise<Store> {
    mode = await modeForUpload(connection, path, request.mode, call);
    const partialMode = isPrivate(mode) ? mode | 0o600 : undefined;
    // STOR takes no mode, so a private file is first made empty. Overwriting it keeps its mode.
    if (partialMode && offset === 0 && (await storeNothing(connection, via, 0, call)))
      await setMode(connection, via, partialMode, call);
    const first = await beginStore(connection, via, offset, call);
    if (!(first instanceof FTPError)) return first;
    // ProFTPD by default overwrites nothing, not even our own partial file.
    const second =
      offset === 0 && (await connection.attempt('DELE', via, call))
        ? await beginStore(connection, via, 0, call)
        : first;
    if (second instanceof FTPError) throw connection.explain(second, path);
    store = second;
    if (partialMode) await pool.use(call, (other) => setMode(other, via, partialMode, call));
    return second;
  }

  /** Only once there are bytes to send: waiting for them must not hold a connection. */
  async function started(): Promise<[FtpConnection, Store]> {
    const { connection } = (lease ??= await pool.lease('upload', call));
    if (!store) {
      store = await begin(connection);
      store.transfer.finally(() => interruptWrite()).catch(ignore);
    }
    return [connection, store];
  }

  return {
    offset,
    async write(chunk) {
      const [connection, running] = await started();
      const written = new Promise<void>((resolve) => {
        interruptWrite = resolve;
        if (running.isOver) resolve();
        else running.source.write(Buffer.from(chunk), () => resolve());
      });
      await connection.wait(written, path, call);
      if (running.isOver) {
        await connection.wait(running.transfer, path, call);
        throw endedEarly(connection.displayPathOf(path));
      }
      sent += chunk.length;
    },
    flush: () => Promise.resolve(sent),
    async seal() {
      const [connection, { source, transfer }] = await started();
      source.end();
      await connection.wait(transfer, path, call);
      // A server cannot tell the end of a file from a lost connection.
      const kept = await sizeOf(connection, via, call);
      if (kept !== size) {
        await connection.attempt('DELE', via, call);
        throw wrongSize(connection.displayPathOf(path), kept, size);
      }
      await setTime(connection, via, mtimeMs, call);
      if (mode !== undefined) await setMode(connection, via, mode, call);
      lease?.release();
    },
    async close() {
      if (lease && store && !store.isOver) {
        // A server that is still storing could make the partial file again after it was removed.
        store.source.end();
        const briefly = {
          ...call,
          signal: AbortSignal.timeout(Math.min(call.timeoutMs, CLOSE_WAIT_MS)),
        };
        await lease.connection.wait(store.transfer, path, briefly).catch(ignore);
      }
      lease?.release();
    },
  };
}
