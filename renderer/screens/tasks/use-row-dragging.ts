import { useRef, useState, type DragEvent } from 'react';
import type { Row } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { reportFailure } from '../../state/toasts.ts';
import { isInQueue, moveBeside, selectionOfRow, type Side } from './moves.ts';
import { indexOfRow, keyOf, rowAt, type RowWindow } from './row-window.ts';
import type { Picking } from './use-picking.ts';

/** A type of its own, so that the window does not take a dragged row for a dropped link. */
const ROW_TYPE = 'application/x-sluice-row';

/** Reordering by mouse. The handlers go on the list; `gap` is the index that a drop would get. */
export function useRowDragging(view: Selection, rows: RowWindow, picking: Picking) {
  const dragged = useRef<{ selection: Selection; row: Row }>(undefined);
  const [gap, setGap] = useState<number>();

  function pointedAt({ target, clientY }: DragEvent) {
    const element = target instanceof Element ? target.closest('[role=row]') : null;
    const index = indexOfRow(rows, element?.id);
    const row = rowAt(rows, index ?? -1);
    if (!element || index === undefined || !row || !isInQueue(row)) return undefined;
    const { top, height } = element.getBoundingClientRect();
    const isOpenGroup = row.type === 'group' && !row.isFolded;
    const side: Side = isOpenGroup || clientY < top + height / 2 ? 'before' : 'after';
    return { row, index, side };
  }

  function end() {
    dragged.current = undefined;
    setGap(undefined);
  }

  const handlers = {
    onDragStart(event: DragEvent) {
      const row = pointedAt(event)?.row;
      if (!row) return;
      const picked = row.type === 'task' && picking.has(row.task.id) && picking.selection;
      dragged.current = { row, selection: picked || selectionOfRow(view, row) };
      event.dataTransfer.setData(ROW_TYPE, keyOf(row));
      event.dataTransfer.effectAllowed = 'move';
    },
    onDragOver(event: DragEvent) {
      const target = dragged.current && pointedAt(event);
      if (target) event.preventDefault();
      setGap(target && target.index + Number(target.side === 'after'));
    },
    onDrop(event: DragEvent) {
      const target = pointedAt(event);
      if (dragged.current && target && keyOf(target.row) !== keyOf(dragged.current.row)) {
        reportFailure(moveBeside(dragged.current, target.row, target.side));
      }
      end();
    },
    onDragEnd: end,
  };
  return { handlers, gap };
}
