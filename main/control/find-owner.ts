import { setTimeout as delay } from 'node:timers/promises';
import { hasCode, SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';
import type { EngineOptions } from '../engine/engine.ts';
import { joinOwner, type ClientHooks } from './client-link.ts';
import { readEndpoint } from './endpoint.ts';
import type { Link } from './link.ts';
import { tryOwnerLock } from './owner-lock.ts';

/** Longer than an owner takes to start or to drain. */
const OWNER_TIMEOUT_MS = 30_000;
const POLL_MS = 20;

async function tryOwning(options: EngineOptions, hooks: ClientHooks): Promise<Link | null> {
  const lock = tryOwnerLock(options.home, options.sqliteBinding);
  if (!lock) return null;
  try {
    // A client never loads the engine.
    const { becomeOwner } = await import('./owner-link.ts');
    return await becomeOwner(options, lock, hooks.onEvent);
  } catch (error) {
    lock.release();
    throw error;
  }
}

async function tryJoining(options: EngineOptions, hooks: ClientHooks): Promise<Link | null> {
  const endpoint = readEndpoint(options.home);
  if (!endpoint) return null;
  // Until the link is handed over, losing the owner only means another try.
  let ready = false;
  const link = await joinOwner(endpoint, OWNER_TIMEOUT_MS, {
    onEvent: hooks.onEvent,
    onLost: () => ready && hooks.onLost(),
  });
  try {
    if (options.runs === 'everything') await link?.call('queue.runEverything', { enabled: true });
  } catch (error) {
    await link?.close();
    if (hasCode(error, 'engine-closed')) return null;
    throw error;
  }
  ready = true;
  return link;
}

/** Becomes the data folder's owner, or else a client of the process that is. */
export async function findOwner(options: EngineOptions, hooks: ClientHooks): Promise<Link> {
  const deadline = performance.now() + OWNER_TIMEOUT_MS;
  do {
    const link = (await tryOwning(options, hooks)) ?? (await tryJoining(options, hooks));
    if (link) return link;
    // Two that try the lock at one moment can both lose; the jitter separates them.
    await delay(POLL_MS * (0.5 + Math.random()));
  } while (performance.now() < deadline);
  throw new SluiceError('timeout', msg('engine.ownerSilent', { home: options.home }), {
    retryable: true,
  });
}
