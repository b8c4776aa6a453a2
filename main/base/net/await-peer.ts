import type { Socket } from 'node:net';
import type { SluiceError } from '../../../shared/errors.ts';
import { onAbort } from '../async/abort.ts';
import type { CallOptions } from './call-options.ts';
import { StallWatch } from './idle-timeout.ts';

export interface Peer {
  host: string;
  /** Any number that changes while bytes move. */
  traffic(): number;
  /** Ends the connection after a silence. */
  hangUp(error: SluiceError): void;
}

/** Bytes that have arrived, and bytes that the system has taken. */
export function trafficOf(socket: Socket | null | undefined): number {
  if (!socket || socket.destroyed) return 0;
  return socket.bytesRead + socket.bytesWritten - socket.writableLength;
}

/** Waits for a server until the call is aborted or the server falls silent. */
export function awaitPeer<T>(work: Promise<T>, peer: Peer, call: CallOptions): Promise<T> {
  let watch: StallWatch | undefined;
  let stopListening: (() => void) | undefined;
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    stopListening = onAbort(call.signal, reject);
    const onStall = (error: SluiceError): void => {
      reject(error);
      peer.hangUp(error);
    };
    watch = new StallWatch(peer.host, call.timeoutMs, onStall, () => peer.traffic());
  }).finally(() => {
    watch?.stop();
    stopListening?.();
  });
}
