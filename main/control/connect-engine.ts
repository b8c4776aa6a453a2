import type { EngineClient } from '../../shared/api/index.ts';
import { SluiceError, toErrorInfo, type ErrorInfo } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import type { EngineOptions } from '../engine/engine.ts';
import { Events, type AnyListener } from '../base/async/events.ts';
import { CallNotStarted } from './client-link.ts';
import { findOwner } from './find-owner.ts';
import type { Link } from './link.ts';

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

/**
 * The engine of a data folder, whichever process runs it now or later. A call that a killed owner
 * left unanswered rejects with `engine-closed`, as it may or may not have taken effect.
 */
export async function connectEngine(options: EngineOptions): Promise<EngineConnection> {
  const events = new Events();
  const reconnectListeners = new Set<ReconnectListener>();
  let link: Promise<Link> | undefined;
  let closing: Promise<void> | undefined;

  const onEvent: AnyListener = (name, event) => events.emit(name, event);

  /** Brings views up to date. It needs no retry, since the next owner leads here again. */
  async function announceState(to: Link): Promise<void> {
    const [{ tasks }, summary, settings] = await Promise.all([
      to.call('tasks.list', { selection: { states: ['running'] }, offset: 0, limit: 1000 }),
      to.call('queue.summary', {}),
      to.call('settings.get', {}),
    ]);
    events.emit('tasks.changed', { running: tasks, listChanged: true, summary });
    events.emit('settings.changed', settings);
  }

  function announceReconnect(failure: ErrorInfo | null): void {
    if (!closing) for (const listener of reconnectListeners) listener(failure);
  }

  function reconnect(): Promise<Link> {
    const next = findOwner(options, { onEvent, onLost });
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
      if (closing) throw new SluiceError('engine-closed', msg('engine.closing'));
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

  await (link = findOwner(options, { onEvent, onLost }));
  return {
    call,
    on: (name, listener) => events.on(name, listener),
    onAny: (listener) => events.onAny(listener),
    onReconnect(listener) {
      reconnectListeners.add(listener);
      return () => void reconnectListeners.delete(listener);
    },
    close: () => (closing ??= closeLink()),
  };
}
