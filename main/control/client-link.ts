import { connect } from 'node:net';
import type { MethodName, Params, Result } from '../../shared/api/index.ts';
import { SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import type { AnyListener } from '../base/async/events.ts';
import type { Endpoint } from './endpoint.ts';
import type { Link } from './link.ts';
import { encode, receive, type OwnerMessage } from './wire.ts';

/** The owner left before it began this call, so the next owner can safely be asked. */
export class CallNotStarted extends SluiceError {
  constructor() {
    super('engine-closed', msg('engine.closing'), { retryable: true });
  }
}

function outcomeUnknown(): SluiceError {
  return new SluiceError('engine-closed', msg('engine.ownerEnded'), { retryable: true });
}

export interface ClientHooks {
  onEvent: AnyListener;
  /** The owner went away; closing the link does not count. */
  onLost(): void;
}

/** Null when no owner greets us at this endpoint in time. */
export function joinOwner(
  endpoint: Endpoint,
  timeoutMs: number,
  hooks: ClientHooks,
): Promise<Link | null> {
  const socket = connect(endpoint.address);
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  let lastId = 0;
  let joined = false;
  let dismissed = false;

  const link: Link = {
    call: <Name extends MethodName>(name: Name, params: Params<Name>) =>
      new Promise<Result<Name>>((resolve, reject) => {
        const id = ++lastId;
        const line = encode({ type: 'call', id, name, params });
        if (!joined) return reject(new CallNotStarted());
        pending.set(id, { resolve, reject });
        if (socket.writable) socket.write(line);
      }),
    close() {
      joined = false;
      socket.destroy();
      return closed;
    },
  };

  return new Promise((resolve) => {
    const deadline = setTimeout(() => socket.destroy(), timeoutMs);
    socket.write(encode({ type: 'hello', token: endpoint.clientToken }));
    receive<OwnerMessage>(socket, endpoint.ownerToken, (message) => {
      switch (message.type) {
        case 'hello':
          clearTimeout(deadline);
          joined = true;
          return resolve(link);
        case 'result':
          pending.get(message.id)?.resolve(message.value);
          return void pending.delete(message.id);
        case 'error':
          pending.get(message.id)?.reject(SluiceError.from(message.error));
          return void pending.delete(message.id);
        case 'event':
          return hooks.onEvent(message.name, message.event);
        case 'goodbye':
          dismissed = true;
          return void socket.destroy();
      }
    });
    socket.once('close', () => {
      clearTimeout(deadline);
      resolve(null);
      if (joined) hooks.onLost();
      joined = false;
      for (const call of pending.values()) {
        call.reject(dismissed ? new CallNotStarted() : outcomeUnknown());
      }
      pending.clear();
    });
  });
}
