import { useMemo, useRef, useState } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { call } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';
import { indexOfTask, taskAt, type RowWindow } from './row-window.ts';

const PAGE_SIZE = 5000;
const NONE: ReadonlySet<number> = new Set();

/** A row by its task, which may move, and by where it was last seen. */
interface Mark {
  index: number;
  id?: number;
}

export type PickMode = 'only' | 'range' | 'toggle' | 'cursor';
export type Picking = ReturnType<typeof usePicking>;

/** The rows that the user has selected, and the one that the keyboard is on. */
export function usePicking(view: Selection, rows: RowWindow) {
  // `all` needs no ids, so selecting 100,000 tasks costs nothing.
  const [picked, setPicked] = useState<ReadonlySet<number> | 'all'>(NONE);
  const [cursor, setCursor] = useState<Mark>();
  const anchor = useRef<Mark>(undefined);
  const latestPick = useRef(0);

  const locate = (mark: Mark) => indexOfTask(rows, mark.id) ?? Math.min(mark.index, rows.total - 1);

  async function fetchIds(first: number, last: number): Promise<number[]> {
    const ids: number[] = [];
    for (let offset = first; offset <= last; offset += PAGE_SIZE) {
      const limit = Math.min(PAGE_SIZE, last - offset + 1);
      const { tasks } = await call('tasks.list', { selection: view, offset, limit });
      ids.push(...tasks.map((task) => task.id));
    }
    return ids;
  }

  function heldIds(first: number, last: number): number[] | undefined {
    if (!taskAt(rows, first) || !taskAt(rows, last)) return undefined;
    return rows.tasks.slice(first - rows.offset, last - rows.offset + 1).map((task) => task.id);
  }

  async function pick(index: number, mode: PickMode): Promise<void> {
    const ticket = ++latestPick.current;
    setCursor({ index, id: taskAt(rows, index)?.id });
    const from = mode === 'range' && anchor.current ? locate(anchor.current) : index;
    const [first, last] = [Math.min(from, index), Math.max(from, index)];
    const ids = heldIds(first, last) ?? (await fetchIds(first, last));
    const id = ids[index - first];
    const before = picked === 'all' && mode === 'toggle' ? await fetchIds(0, rows.total) : picked;
    if (ticket !== latestPick.current || id === undefined) return;

    setCursor({ index, id });
    if (mode === 'cursor') return;
    if (from === index) anchor.current = { index, id };
    if (mode === 'toggle' && before !== 'all') {
      const toggled = new Set(before);
      if (!toggled.delete(id)) toggled.add(id);
      setPicked(toggled);
    } else {
      setPicked(new Set(ids));
    }
  }

  function replace(next: typeof picked): void {
    latestPick.current++;
    setPicked(next);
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
    cursorId: cursor?.id,
    has: (id: number) => picked === 'all' || picked.has(id),
    pick: (index: number, mode: PickMode) => reportFailure(pick(index, mode)),
    pickAll: () => replace('all'),
    clear: () => replace(NONE),
  };
}
