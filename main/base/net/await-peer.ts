import type { Socket } from 'node:net';
import { SluiceError } from '../../../shared/errors.ts';
import { onAbort } from '../async/abort.ts';
import type { CallOptions } from './call-options.ts';

/** Counting looks, not the clock, keeps a busy event loop or a sleep from passing for silence. */
const LOOKS_PER_TIMEOUT = 4;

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
  let timer: NodeJS.Timeout | undefined;
  let stopListening: (() => void) | undefined;
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    stopListening = onAbort(call.signal, reject);
    let traffic = peer.traffic();
    let silentLooks = 0;
    timer = setInterval(() => {
      const before = traffic;
      traffic = peer.traffic();
      silentLooks = traffic === before ? silentLooks + 1 : 0;
      if (silentLooks < LOOKS_PER_TIMEOUT) return;
      const message = `Timed out: ${peer.host} sent nothing for ${call.timeoutMs / 1000} s.`;
      const error = new SluiceError('timeout', message, { retryable: true });
      reject(error);
      peer.hangUp(error);
    }, call.timeoutMs / LOOKS_PER_TIMEOUT);
  }).finally(() => {
    clearInterval(timer);
    stopListening?.();
  });
}
