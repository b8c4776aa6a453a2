import { useCallback, useEffect, useRef, useState } from 'react';
import type { Listing, RowPage } from '../../../shared/api/task-rows.ts';
import { call, on } from '../../bridge/call.ts';
import { coalesce } from '../../bridge/coalesce.ts';
import { afterFirstPaint } from '../../bridge/first-paint.ts';
import { showError } from '../../state/toasts.ts';
import { forgetFirstRows, peekFirstRows } from './first-rows.ts';
import { rangeAround, withKnownRows, withProgress, type RowWindow } from './row-window.ts';

const REFRESH_GAP_MS = 16;

/** The live rows of a listing, around those last passed to `show`. */
export function useRows(listing: Listing) {
  const [rows, setRows] = useState<RowWindow | undefined>(() => {
    const first = peekFirstRows();
    return first && { ...first, offset: 0 };
  });
  const range = useRef(rangeAround(0, 0));
  const refresh = useRef<() => void>(undefined);

  useEffect(() => {
    forgetFirstRows();
    const lifetime = new AbortController();
    let showsBusyGroup = false;
    function adopt(page: RowPage, offset: number) {
      if (lifetime.signal.aborted) return;
      showsBusyGroup = page.rows.some((row) => row.type === 'group' && row.group.counts.running);
      setRows((held) => withKnownRows({ ...page, offset }, held));
    }
    const load = coalesce(
      async () => {
        await afterFirstPaint();
        const { offset, limit } = range.current;
        adopt(await call('rows.list', { listing, offset, limit }), offset);
      },
      { gapMs: REFRESH_GAP_MS, signal: lifetime.signal, onError: showError },
    );
    const stopTasks = on('tasks.changed', ({ running, listChanged }) => {
      if (listChanged || showsBusyGroup) load();
      else setRows((held) => held && withProgress(held, running));
    });
    refresh.current = load;
    load();
    return () => {
      lifetime.abort();
      stopTasks();
    };
  }, [listing]);

  const show = useCallback((first: number, last: number) => {
    const next = rangeAround(first, last);
    if (next.offset === range.current.offset && next.limit === range.current.limit) return;
    range.current = next;
    refresh.current?.();
  }, []);

  return { rows, show };
}
