import { PassThrough } from 'node:stream';
import type { FTPContext } from 'basic-ftp';
import { SluiceError } from '../../../../shared/errors.ts';
import { deferred, ignore } from '../../../base/async/abort.ts';
import type { StagedFile, StageRequest } from '../location.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { wrongSize } from '../remote/remote-errors.ts';
import { skipBytes } from '../../http/upload/skip-bytes.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { formatTime } from './ftp-listing.ts';
import { sizeOf } from './ftp-lookups.ts';
import type { FtpPool, Lease } from './ftp-pool.ts';

const BUFFER_BYTES = 1 << 20;

export async function* download(
  pool: FtpPool,
  path: string,
  offset: number,
  call: CallOptions,
): AsyncGenerator<Uint8Array> {
  const { connection, release } = await pool.lease('download', call);
  const start = connection.features.has('REST') ? offset : 0;
  const received = new PassThrough({ highWaterMark: BUFFER_BYTES }).on('error', ignore);
  const transfer = connection.client.downloadTo(received, connection.wirePath(path), start);
  const state = { isOver: false };
  transfer.finally(() => (state.isOver = true)).catch(ignore);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const iterator = received[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    for (;;) {
      const next = await connection.wait(
        iterator.next().catch(() => transfer.then(() => undefined)),
        path,
        call,
      );
      if (!next || next.done) break;
      yield next.value;
    }
    // The end of the data says nothing: only the server's reply tells a whole file from a cut one.
    await connection.wait(transfer, path, call);
  }
  try {
    yield* skipBytes(chunks(), offset - start);
  } finally {
    // ABOR is too unreliable to leave a connection fit for further use.
    if (!state.isOver) connection.hangUp();
    release();
  }
}

/** `opened` resolves once the data connection can be ended without breaking off its handshake. */
function store(
  { client }: FtpConnection,
  source: PassThrough,
  wirePath: string,
  offset: number,
): { transfer: Promise<unknown>; opened: Promise<unknown> } {
  const { prepareTransfer } = client;
  const opened = deferred();
  client.prepareTransfer = async (ftp: FTPContext) => {
    client.prepareTransfer = prepareTransfer;
    const reply = await prepareTransfer(ftp);
    if (ftp.hasTLS) ftp.dataSocket?.once('secureConnect', opened.resolve);
    else opened.resolve();
    // REST must come last before STOR (RFC 3659, 5.3). Unlike APPE, it cannot write at a wrong place.
    return offset > 0 ? ftp.request(`REST ${offset}`) : reply;
  };
  const transfer = client.uploadFrom(source, wirePath);
  return { transfer, opened: Promise.race([opened.promise, transfer.catch(ignore)]) };
}

async function setTime(
  connection: FtpConnection,
  path: string,
  mtimeMs: number,
  call: CallOptions,
): Promise<void> {
  const verb = connection.features.has('MFMT') ? 'MFMT' : connection.isVsftpd ? 'MDTM' : undefined;
  if (verb && mtimeMs > 0) await connection.attempt(`${verb} ${formatTime(mtimeMs)}`, path, call);
}

/** What it hands to a later run is the number of bytes sent. The server may have got fewer. */
export async function upload(
  pool: FtpPool,
  request: StageRequest,
  place: string,
  call: CallOptions,
): Promise<Omit<StagedFile, 'publish'>> {
  const { path, via, size, mtimeMs, resume } = request;
  const offset =
    typeof resume !== 'number' || resume === 0
      ? 0
      : await pool.use(call, async (connection) =>
          connection.features.has('REST')
            ? Math.min(resume, (await sizeOf(connection, via, call)) ?? 0)
            : 0,
        );
  const source = new PassThrough().on('error', ignore);
  let sent = offset;
  let running: (Lease & ReturnType<typeof store> & { isOver: boolean }) | undefined;
  let interruptWrite: () => void = ignore;

  /** Only once there are bytes to send: waiting for them must not hold a connection. */
  async function start(): Promise<NonNullable<typeof running>> {
    const lease = await pool.lease('upload', call);
    const { transfer, opened } = store(
      lease.connection,
      source,
      lease.connection.wirePath(via),
      offset,
    );
    const started = { ...lease, transfer, opened, isOver: false };
    transfer
      .catch(ignore)
      .finally(() => {
        started.isOver = true;
        interruptWrite();
      })
      .catch(ignore);
    return started;
  }

  return {
    offset,
    async write(chunk) {
      const started = (running ??= await start());
      const written = new Promise<void>((resolve) => {
        interruptWrite = resolve;
        if (started.isOver) resolve();
        else source.write(Buffer.from(chunk), () => resolve());
      });
      await started.connection.wait(written, path, call);
      if (started.isOver) {
        await started.connection.wait(started.transfer, path, call);
        throw new SluiceError('truncated', `The server ended the upload of ${place} early.`, {
          retryable: true,
        });
      }
      sent += chunk.length;
    },
    flush: () => Promise.resolve(sent),
    async seal() {
      const { connection, transfer, opened, release } = (running ??= await start());
      await connection.wait(opened, path, call);
      source.end();
      await connection.wait(transfer, path, call);
      // A server cannot tell the end of a file from a lost connection.
      const kept = await sizeOf(connection, via, call);
      if (kept !== size) {
        await connection.attempt('DELE', via, call);
        throw wrongSize(place, kept, size);
      }
      await setTime(connection, via, mtimeMs, call);
      release();
    },
    close() {
      if (running && !running.isOver) running.connection.hangUp();
      running?.release();
      return Promise.resolve();
    },
  };
}
