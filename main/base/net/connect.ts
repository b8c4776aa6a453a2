import dns, { type LookupAddress } from 'node:dns';
import { isIP, type Socket } from 'node:net';
import { deferred, ignore, onAbort, unlessAborted } from '../async/abort.ts';
import { systemCodeOf } from './errors.ts';

/** The head start of each address over the next (RFC 8305). */
const ATTEMPT_DELAY_MS = 250;
/** An address of a family that this machine lacks says nothing about the server. */
const NO_ROUTE = ['ENETUNREACH', 'EADDRNOTAVAIL', 'EAFNOSUPPORT'];

/**
 * Resolves with the first socket that connects to one of the host's addresses. Node's own Happy
 * Eyeballs drops each attempt as it starts the next, which fails wherever a handshake is slow.
 */
export async function connectToHost<Kind extends Socket>(
  host: string,
  open: (address: string) => Kind,
  signal: AbortSignal,
): Promise<Kind> {
  const untried = isIP(host) ? [host] : await unlessAborted(lookUp(host), signal);
  signal.throwIfAborted();
  const winner = deferred<Kind>();
  const attempts = new Set<Kind>();
  const errors: Error[] = [];
  let timer: NodeJS.Timeout | undefined;
  const tryNext = (): void => {
    clearTimeout(timer);
    const address = untried.shift();
    if (address === undefined) {
      if (attempts.size > 0) return;
      const telling = errors.find((error) => !NO_ROUTE.includes(systemCodeOf(error)));
      return winner.reject(telling ?? errors[0]);
    }
    const socket = open(address);
    attempts.add(socket);
    socket.once('connect', () => winner.resolve(socket));
    socket.on('error', (error) => {
      if (!attempts.delete(socket)) return;
      errors.push(error);
      tryNext();
    });
    if (untried.length > 0) timer = setTimeout(tryNext, ATTEMPT_DELAY_MS);
  };
  tryNext();
  try {
    const socket = await unlessAborted(winner.promise, signal);
    attempts.delete(socket);
    return socket;
  } finally {
    clearTimeout(timer);
    for (const loser of attempts) loser.destroy();
    attempts.clear();
  }
}

/** Waits for a step in setting up a socket, and destroys the socket if that fails or is aborted. */
export async function orDestroy<Value>(
  socket: Socket,
  step: Promise<Value>,
  signal: AbortSignal,
): Promise<Value> {
  // Whoever uses the socket next listens for its errors.
  socket.on('error', ignore);
  const stopListening = onAbort(signal, () => socket.destroy());
  try {
    return await unlessAborted(step, signal);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    stopListening();
  }
}

/** The resolver's order, with the two families taking turns. */
async function lookUp(host: string): Promise<string[]> {
  const hints = process.platform === 'win32' ? 0 : dns.ADDRCONFIG;
  const found = await new Promise<LookupAddress[]>((resolve, reject) =>
    dns.lookup(host, { all: true, hints }, (error, all) => (error ? reject(error) : resolve(all))),
  );
  const preferred = found.filter(({ family }) => family === found[0]?.family);
  const others = found.filter(({ family }) => family !== found[0]?.family);
  return preferred
    .flatMap((first) => [first, ...others.splice(0, 1)])
    .concat(others)
    .map(({ address }) => address);
}
