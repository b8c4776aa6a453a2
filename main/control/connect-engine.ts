import type { EngineClient, EngineEvents, EventName } from '../../shared/api/index.ts';
import { SluiceError, toErrorInfo, type ErrorInfo } from '../../shared/errors.ts';
import { CallNotStarted } from './client-link.ts';
import { findOwner } from './find-owner.ts';
import type { AnyListener, Link } from './link.ts';
import type { EngineOptions } from './owner-link.ts';

type ReconnectListener = (failure: ErrorInfo | null) => void;

export interface EngineConnection extends EngineClient {
  onAny(listener: AnyListener): () => void;
  /**
   * The owner went away, and events may have been missed. With no `failure`, this process or
   * another has taken over; with one, the next call looks for an owner again.
   */
  onReconnect(listener: ReconnectListener): () => void;
  close(): Promise<void>;
}

function subscribe<Listener>(listeners: Set<Listener>, listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/**
 * The engine of a data folder, whichever process runs it now or later. A call that a killed owner
 * left unanswered rejects with `engine-closed`, as it may or may not have taken effect.
 */
export async function connectEngine(options: EngineOptions): Promise<EngineConnection> {
  const listeners = new Set<AnyListener>();
  const reconnectListeners = new Set<ReconnectListener>();
  let link: Promise<Link> | undefined;
  let closing: Promise<void> | undefined;

  const emit: AnyListener = (name, event) => {
    for (const listener of listeners) listener(name, event);
  };

  /** Brings views up to date. It needs no retry, since the next owner leads here again. */
  async function announceState(to: Link): Promise<void> {
    const [{ tasks }, summary, settings] = await Promise.all([
      to.call('tasks.list', { selection: { states: ['running'] }, offset: 0, limit: 1000 }),
      to.call('queue.summary', {}),
      to.call('settings.get', {}),
    ]);
    emit('tasks.changed', { running: tasks, listChanged: true, summary });
    emit('settings.changed', settings);
  }

  function announceReconnect(failure: ErrorInfo | null): void {
    if (!closing) for (const listener of reconnectListeners) listener(failure);
  }

  function reconnect(): Promise<Link> {
    const next = findOwner(options, { onEvent: emit, onLost });
    next.then(
      (found) => {
        announceReconnect(null);
        if (!closing) announceState(found).catch(() => undefined);
      },
      (error: unknown) => {
        link = undefined;
        announceReconnect(toErrorInfo(error));
      },
    );
    return next;
  }

  function onLost(): void {
    if (!closing) link = reconnect();
  }

  const call: EngineClient['call'] = async (name, params) => {
    for (;;) {
      if (closing) throw new SluiceError('engine-closed', 'Sluice is closing.');
      const current = await (link ??= reconnect());
      try {
        return await current.call(name, params);
      } catch (error) {
        if (!(error instanceof CallNotStarted)) throw error;
      }
    }
  };

  async function closeLink(): Promise<void> {
    const current = await link?.catch(() => undefined);
    await current?.close();
  }

  await (link = findOwner(options, { onEvent: emit, onLost }));
  return {
    call,
    on: <Name extends EventName>(name: Name, listener: (event: EngineEvents[Name]) => void) =>
      subscribe(listeners, (emitted, event) => {
        if (emitted === name) listener(event as EngineEvents[Name]);
      }),
    onAny: (listener) => subscribe(listeners, listener),
    onReconnect: (listener) => subscribe(reconnectListeners, listener),
    close: () => (closing ??= closeLink()),
  };
}
