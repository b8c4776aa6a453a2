import type { ReadRange } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import { wirePath, type SftpSession } from './sftp-session.ts';

const MAX_BYTES_AHEAD = 4 << 20;

interface Piece {
  buffer: Buffer;
  length: number;
  bytesRead: Promise<number>;
  arrived: boolean;
}

/** Keeps many reads under way, so that the file does not arrive one round trip at a time. */
export async function* readPipelined(
  session: SftpSession,
  path: string,
  { offset, end = Infinity }: ReadRange,
  call: CallOptions,
): AsyncGenerator<Uint8Array> {
  const handle = await session.openHandle(path, call, (sftp, done) =>
    sftp.open(wirePath(path), 'r', done),
  );
  let pieceBytes = Math.min(session.sftp._maxReadLen, MAX_BYTES_AHEAD, end - offset);
  const spare: Buffer[] = [];
  const request = (position: number): Piece => {
    const length = Math.min(pieceBytes, end - position);
    const buffer = spare.pop() ?? Buffer.allocUnsafe(pieceBytes);
    const piece = { buffer, length, arrived: false };
    const bytesRead = session.send<number>(path, (sftp, done) =>
      sftp.read(handle, buffer, 0, length, position, (error, count) => {
        piece.arrived = true;
        done(error, count);
      }),
    );
    return Object.assign(piece, { bytesRead });
  };
  try {
    let pieces: Piece[] = [];
    for (let position = offset, asked = offset, depth = 2; position < end;) {
      for (; pieces.length < depth && asked < end; asked += pieceBytes) pieces.push(request(asked));
      const piece = pieces.shift() as Piece;
      // Only a reader that has to wait gets more ahead, so a speed limit is not outrun.
      if (!piece.arrived && depth * pieceBytes < MAX_BYTES_AHEAD) depth++;
      const count = await awaitPeer(piece.bytesRead, session, call);
      if (!count) return;
      yield piece.buffer.subarray(0, count);
      spare.push(piece.buffer);
      position += count;
      if (count === piece.length) continue;
      // The file ends here, or the server has a lower limit. The later reads would leave a gap.
      [pieces, asked, depth] = [[], position, 1];
      pieceBytes = Math.min(pieceBytes, Math.max(count, 8192));
    }
  } finally {
    void session.closeHandle(path, handle);
  }
}
