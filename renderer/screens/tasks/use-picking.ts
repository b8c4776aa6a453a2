import { useMemo, useRef, useState } from 'react';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { call } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';
import { isFiltered } from './list-options.ts';
import { indexOfRow, keyOf, rowAt, type RowWindow } from './row-window.ts';

const NONE: ReadonlySet<number> = new Set();

/** A row by its key, as it may move, and by where it was last seen. */
interface Mark {
  index: number;
  key?: string;
  taskId?: number;
}

export type PickMode = 'only' | 'range' | 'toggle' | 'cursor';
export type Picking = ReturnType<typeof usePicking>;

/** The tasks that the user has selected, and the row that the keyboard is on. */
export function usePicking(view: Selection, listing: Listing, rows: RowWindow) {
  // `all` needs no ids, so selecting 100,000 tasks costs nothing.
  const [picked, setPicked] = useState<ReadonlySet<number> | 'all'>(NONE);
  const [cursor, setCursor] = useState<Mark>();
  const anchor = useRef<Mark>(undefined);
  const latestPick = useRef(0);

  const locate = (mark: Mark) => indexOfRow(rows, mark.key) ?? Math.min(mark.index, rows.total - 1);
  const idsBetween = (first: number, last: number) => call('rows.ids', { listing, first, last });
  const everyId = () => idsBetween(0, Number.MAX_SAFE_INTEGER);

  async function pick(index: number, mode: PickMode): Promise<void> {
    const ticket = ++latestPick.current;
    let row = rowAt(rows, index);
    if (!row) {
      setCursor({ index });
      [row] = (await call('rows.list', { listing, offset: index, limit: 1 })).rows;
    }
    if (!row || ticket !== latestPick.current) return;
    const taskId = row.type === 'task' ? row.task.id : undefined;
    const mark = { index, key: keyOf(row), taskId };
    setCursor(mark);
    if (mode === 'cursor') return;

    const from = mode === 'range' && anchor.current ? locate(anchor.current) : index;
    if (from === index) anchor.current = mark;
    let ids = new Set(taskId === undefined ? [] : [taskId]);
    if (from !== index) {
      ids = new Set(await idsBetween(Math.min(from, index), Math.max(from, index)));
    } else if (mode === 'toggle') {
      ids = new Set(picked === 'all' ? await everyId() : picked);
      if (taskId !== undefined && !ids.delete(taskId)) ids.add(taskId);
    }
    if (ticket === latestPick.current) setPicked(ids);
  }

  async function pickAll(): Promise<void> {
    const ticket = ++latestPick.current;
    const all = isFiltered(listing) ? new Set(await everyId()) : 'all';
    if (ticket === latestPick.current) setPicked(all);
  }

  // It includes the view's own filter: a task that has left the view is never acted on unseen.
  const selection = useMemo((): Selection | undefined => {
    if (picked === 'all') return view;
    return picked.size > 0 ? { ...view, ids: [...picked] } : undefined;
  }, [view, picked]);

  return {
    selection,
    isMultiple: picked === 'all' || picked.size > 1,
    cursorIndex: cursor && locate(cursor),
    cursorTaskId: cursor?.taskId,
    has: (id: number) => picked === 'all' || picked.has(id),
    pick: (index: number, mode: PickMode) => reportFailure(pick(index, mode)),
    pickAll: () => reportFailure(pickAll()),
    clear: () => {
      latestPick.current++;
      setPicked(NONE);
    },
  };
}
