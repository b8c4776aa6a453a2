/** Rejects with the signal's own reason, which `timers/promises` would wrap. */
export function delay(ms: number, signal: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout;
  const elapsed = new Promise<void>((resolve) => (timer = setTimeout(resolve, ms)));
  return unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

/** Stops waiting for work that cannot itself be cancelled. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, reject);
    void work.then(resolve, reject).finally(stopListening);
  });
}

/** Calls back at once if the signal is already aborted. Returns the function that unsubscribes. */
export function onAbort(signal: AbortSignal, listener: (reason: Error) => void): () => void {
  const notify = (): void => listener(signal.reason as Error);
  if (signal.aborted) notify();
  else signal.addEventListener('abort', notify);
  return () => signal.removeEventListener('abort', notify);
}

/** Runs `work` with a signal of its own, which follows `parent` and aborts when the work ends. */
export async function withChildSignal<T>(
  parent: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const child = new AbortController();
  const stopFollowing = onAbort(parent, (reason) => child.abort(reason));
  try {
    return await work(child.signal);
  } finally {
    stopFollowing();
    child.abort();
  }
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T) => void;
  reject: (reason: unknown) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T = void>(): Deferred<T> {
  const parts = {} as Deferred<T>;
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}

export function ignore(): void {
  // For outcomes that are reported elsewhere or cannot matter.
}

/** Long operations call this between steps; it throws once their task has been stopped. */
export type CheckStop = () => void;
