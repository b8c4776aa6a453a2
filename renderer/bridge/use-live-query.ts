import { useEffect, useState } from 'react';
import { showError } from '../state/toasts.ts';
import { on } from './call.ts';
import { coalesce } from './coalesce.ts';
import { afterFirstPaint } from './first-paint.ts';

export interface LiveQuery<Value> {
  load: () => Promise<Value>;
  /** Calls `refresh` whenever the answer may have changed. Returns the function that stops. */
  watch: (refresh: () => void) => () => void;
  /** The least time between two loads. */
  gapMs: number;
}

/**
 * An answer from the engine that keeps itself fresh. `query` must be a constant or memoised.
 * When it changes, the old answer stays until the new one arrives, so nothing flickers.
 */
export function useLiveQuery<Value>(query: LiveQuery<Value>): Value | undefined {
  const [value, setValue] = useState<Value>();
  useEffect(() => {
    const lifetime = new AbortController();
    const refresh = coalesce(
      async () => {
        await afterFirstPaint();
        const answer = await query.load();
        if (!lifetime.signal.aborted) setValue(answer);
      },
      { gapMs: query.gapMs, signal: lifetime.signal, onError: showError },
    );
    const stopWatching = query.watch(refresh);
    refresh();
    return () => {
      lifetime.abort();
      stopWatching();
    };
  }, [query]);
  return value;
}

export function whenListChanges(refresh: () => void): () => void {
  return on('tasks.changed', ({ listChanged }) => {
    if (listChanged) refresh();
  });
}
