import { mkdirSync } from 'node:fs';
import type { EngineClient, MethodName, Params, Result } from '../../shared/api/index.ts';
import { SluiceError, toErrorInfo, templateOf } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import { deferred } from '../base/async/abort.ts';
import { Events, type AnyListener } from '../base/async/events.ts';
import { briefOperations } from './backends/local/brief-operations.ts';
import { createHandlers, createRunners } from './registry.ts';
import { HostCooldowns } from './core/host-cooldowns.ts';
import { Queue, type QueueOptions } from './queue/queue.ts';
import type { Services } from './core/services.ts';
import { openStore } from './core/store/store.ts';
import { WorkerPool } from './core/workers/pool.ts';
import { Logger } from './core/logger.ts';

/** How long a quit waits for calls and clean-ups, on top of the queue's own grace period. */
const CLOSE_DEADLINE_MS = 2000;

export interface EngineOptions {
  /** The data folder. The caller makes sure that no other engine has it open. */
  home: string;
  runs: QueueOptions['runs'];
  sqliteBinding?: string;
  resolveSystemProxy?: Services['resolveSystemProxy'];
}

export interface Engine extends EngineClient {
  onAny(listener: AnyListener): () => void;
  /** Stops running tasks with their progress saved, within a deadline. They run again next time. */
  close(): Promise<void>;
}

// eslint-disable-next-line @typescript-eslint/require-await -- a failure to open is a rejection
export async function openEngine({
  home,
  runs,
  sqliteBinding,
  resolveSystemProxy,
}: EngineOptions): Promise<Engine> {
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const cleanUps: (() => void | Promise<void>)[] = [];
  const sharedParts = new Map<unknown, unknown>();
  const events = new Events();
  const log = new Logger((entry) => events.emit('log.entry', entry));
  const services: Services = {
    home,
    store: openStore(home, sqliteBinding),
    events,
    log,
    // A command has no window to freeze, so it may make brief blocking calls itself.
    workers: new WorkerPool({ inline: runs === 'own' ? briefOperations : {} }),
    cooldowns: new HostCooldowns(),
    resolveSystemProxy,
    shared<Part>(create: (services: Services) => Part): Part {
      if (!sharedParts.has(create)) sharedParts.set(create, create(services));
      return sharedParts.get(create) as Part;
    },
    onClose: (cleanUp) => void cleanUps.unshift(cleanUp),
  };
  const { store, workers, cooldowns } = services;
  const queue = new Queue({
    store,
    events,
    log,
    cooldowns,
    runs,
    runners: createRunners(services),
  });
  const handlers = createHandlers(services, queue);
  const callsUnderWay = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function call<Name extends MethodName>(
    name: Name,
    params: Params<Name>,
  ): Promise<Result<Name>> {
    if (closing) throw new SluiceError('engine-closed', msg('engine.closing'));
    const handler = handlers[name] as (
      params: Params<Name>,
    ) => Result<Name> | Promise<Result<Name>>;
    const answer = (async () => handler(params))();
    callsUnderWay.add(answer);
    try {
      return await answer;
    } catch (error) {
      if (error instanceof SluiceError) throw error;
      log.error(`The call ${name} met an unexpected error.`, error);
      throw new SluiceError('internal', templateOf(toErrorInfo(error)), { cause: error });
    } finally {
      callsUnderWay.delete(answer);
    }
  }

  async function finishCalls(): Promise<void> {
    await queue.cleanedUp();
    for (const cleanUp of cleanUps) await cleanUp();
    await Promise.allSettled(callsUnderWay);
  }

  async function close(): Promise<void> {
    await queue.close();
    const deadline = deferred();
    const timer = setTimeout(deadline.resolve, CLOSE_DEADLINE_MS);
    try {
      await Promise.race([finishCalls().then(() => workers.close()), deadline.promise]);
    } finally {
      clearTimeout(timer);
      void workers.close();
      store.sql.close();
    }
  }

  return {
    call,
    on: (name, listener) => events.on(name, listener),
    onAny: (listener) => events.onAny(listener),
    close: () => (closing ??= close()),
  };
}
