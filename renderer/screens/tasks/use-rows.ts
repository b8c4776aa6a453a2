import { useCallback, useEffect, useRef, useState } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { call, on } from '../../bridge/call.ts';
import { coalesce } from '../../bridge/coalesce.ts';
import { showError } from '../../state/toasts.ts';
import { rangeAround, withProgress, type RowWindow } from './row-window.ts';

const REFRESH_GAP_MS = 30;

/** The live rows of a view, around those last passed to `show`. */
export function useRows(view: Selection) {
  const [rows, setRows] = useState<RowWindow>();
  const range = useRef(rangeAround(0, 0));
  const refresh = useRef<() => void>(undefined);

  useEffect(() => {
    const lifetime = new AbortController();
    const load = coalesce(
      async () => {
        const { offset, limit } = range.current;
        const page = await call('tasks.list', { selection: view, offset, limit });
        if (!lifetime.signal.aborted) setRows({ ...page, offset });
      },
      { gapMs: REFRESH_GAP_MS, signal: lifetime.signal, onError: showError },
    );
    const stopTasks = on('tasks.changed', ({ running, listChanged }) => {
      setRows((current) => current && withProgress(current, running));
      if (listChanged) load();
    });
    // Limits and the queue's pause decide what a waiting row waits for.
    const stopSettings = on('settings.changed', load);
    refresh.current = load;
    load();
    return () => {
      lifetime.abort();
      stopTasks();
      stopSettings();
    };
  }, [view]);

  const show = useCallback((first: number, last: number) => {
    const next = rangeAround(first, last);
    if (next.offset === range.current.offset && next.limit === range.current.limit) return;
    range.current = next;
    refresh.current?.();
  }, []);

  return { rows, show };
}
