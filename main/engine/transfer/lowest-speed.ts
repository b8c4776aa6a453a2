import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { onAbort } from '../../base/async/abort.ts';
import type { TaskContext } from '../queue/task-runner.ts';
import type { DownloadSpec } from './download-spec.ts';

const WINDOW_MS = 5000;
const TICKS_PER_WINDOW = 10;

/** The context with some members replaced. Its methods need the original as `this`. */
function overriding<Context extends object>(context: Context, own: Partial<Context>): Context {
  return new Proxy(context, {
    get(target, name) {
      const value: unknown = Reflect.get(name in own ? own : target, name);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
    set: (target, name, value) => Reflect.set(target, name, value),
  });
}

/** Counts a run's bytes over windows of transfer time, leaving out waits for our own speed limit. */
function watch<Checkpoint>(
  context: TaskContext<DownloadSpec, Checkpoint>,
  signal: AbortSignal,
  onWindow: (bytesPerSecond: number) => void,
): { watched: TaskContext<DownloadSpec, Checkpoint>; timer: NodeJS.Timeout } {
  const { throttle } = context;
  let [bytes, ticks, throttled, isTransferring] = [0, 0, 0, false];
  // Count ticks, not elapsed time, so that a suspend is not a slow window.
  const timer = setInterval(() => {
    if (!isTransferring || throttled > 0) [bytes, ticks] = [0, 0];
    else if (++ticks === TICKS_PER_WINDOW) {
      onWindow((bytes * 1000) / WINDOW_MS);
      [bytes, ticks] = [0, 0];
    }
  }, WINDOW_MS / TICKS_PER_WINDOW);
  const watched = overriding(context, {
    signal,
    throttle: overriding(throttle, {
      take(wanted, takeSignal) {
        throttled++;
        return throttle.take(wanted, takeSignal).finally(() => throttled--);
      },
    }),
    addBytes(count) {
      bytes += count;
      context.addBytes(count);
    },
    setPhase(phase) {
      isTransferring = phase === 'transferring';
      context.setPhase(phase);
    },
  });
  return { watched, timer };
}

/**
 * Enforces the task's lowest speed. After one slow window it runs again on new connections, and
 * after two in a row it fails. That failure is final: slow progress would renew retries for ever.
 */
export async function withLowestSpeed<Checkpoint>(
  context: TaskContext<DownloadSpec, Checkpoint>,
  run: (context: TaskContext<DownloadSpec, Checkpoint>) => Promise<void>,
): Promise<void> {
  const speed = context.task.spec.lowestSpeed;
  if (!speed) return run(context);
  const tooSlow = new SluiceError('too-slow', msg('download.too-slow', { speed }));
  const inARow = { slowWindows: 0 };
  for (;;) {
    const abort = new AbortController();
    const stopFollowing = onAbort(context.signal, (reason) => abort.abort(reason));
    const { watched, timer } = watch(context, abort.signal, (bytesPerSecond) => {
      inARow.slowWindows = bytesPerSecond > speed ? 0 : inARow.slowWindows + 1;
      // A download that cannot resume keeps its connection for the second window.
      if (inARow.slowWindows > (context.resumable ? 0 : 1)) abort.abort(tooSlow);
    });
    try {
      return await run(watched);
    } catch (error) {
      if (context.signal.aborted || !abort.signal.aborted) throw error;
      if (inARow.slowWindows > 1) throw tooSlow;
      context.log(msg('download.too-slow-reconnecting', { speed }));
    } finally {
      clearInterval(timer);
      stopFollowing();
    }
  }
}
