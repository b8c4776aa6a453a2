import { PassThrough } from 'node:stream';
import { ignore } from '../../../base/async/abort.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { skipBytes } from '../../http/session/skip-bytes.ts';
import type { FtpConnection } from './ftp-connection.ts';
import type { FtpPool } from './ftp-pool.ts';

const BUFFER_BYTES = 1 << 20;

/** Old servers restart without saying so in FEAT, and some that say so then refuse. */
async function canRestart(
  connection: FtpConnection,
  path: string,
  offset: number,
  call: CallOptions,
): Promise<boolean> {
  if (offset === 0 || (await connection.ask(`REST ${offset}`, path, call)).code !== 350)
    return false;
  await connection.ask('REST 0', path, call);
  return true;
}

async function* receive(
  connection: FtpConnection,
  path: string,
  start: number,
  call: CallOptions,
): AsyncGenerator<Uint8Array> {
  const received = new PassThrough({ highWaterMark: BUFFER_BYTES }).on('error', ignore);
  const transfer = connection.client.downloadTo(
    received,
    await connection.readablePath(path, call),
    start,
  );
  const state = { isOver: false };
  transfer.finally(() => (state.isOver = true)).catch(ignore);
  try {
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
  } finally {
    // ABOR is too unreliable to leave a connection fit for further use.
    if (!state.isOver) connection.hangUp();
  }
}

export async function* download(
  pool: FtpPool,
  path: string,
  offset: number,
  call: CallOptions,
): AsyncGenerator<Uint8Array> {
  const { connection, release } = await pool.lease('download', call);
  try {
    const start = (await canRestart(connection, path, offset, call)) ? offset : 0;
    yield* skipBytes(receive(connection, path, start, call), offset - start);
  } finally {
    release();
  }
}
