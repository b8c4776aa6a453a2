import './task-list.css';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, useState, type KeyboardEvent, type MouseEvent } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { hasMod } from '../../shell/keys.ts';
import { t } from '../../text/translate.ts';
import { listCommand } from './list-keys.ts';
import { RowMenu, type RowMenuRequest } from './row-menu.tsx';
import { taskAt, type RowWindow } from './row-window.ts';
import { ROW_HEIGHT, rowElementId, TaskRow } from './task-row.tsx';
import type { Picking } from './use-picking.ts';

interface TaskListProps {
  view: Selection;
  rows: RowWindow;
  picking: Picking;
  onShow: (first: number, last: number) => void;
  onOpenDetails: () => void;
}

/** The focus stays on the grid itself, because the row it points at may be scrolled away. */
export function TaskList({ view, rows, picking, onShow, onOpenDetails }: TaskListProps) {
  const grid = useRef<HTMLDivElement>(null);
  const [menu, setMenu] = useState<RowMenuRequest>();
  const virtualizer = useVirtualizer({
    count: rows.total,
    getScrollElement: () => grid.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    paddingStart: 6,
    paddingEnd: 64,
  });
  const items = virtualizer.getVirtualItems();
  const first = items[0]?.index ?? 0;
  const last = items.at(-1)?.index ?? 0;
  useEffect(() => {
    onShow(first, last);
  }, [onShow, first, last]);

  function openMenu(index: number, pointer?: MouseEvent) {
    const task = taskAt(rows, index);
    const anchor = task && document.getElementById(rowElementId(task.id));
    if (!anchor) return;
    const isPicked = picking.has(task.id);
    if (!isPicked) picking.pick(index, 'only');
    const { left, bottom } = anchor.getBoundingClientRect();
    const shift = pointer && { x: pointer.clientX - left, y: pointer.clientY - bottom };
    const several = isPicked && picking.isMultiple ? picking.selection : undefined;
    grid.current?.focus();
    setMenu({ task, index, anchor, shift, several });
  }

  function onKeyDown(event: KeyboardEvent) {
    const onButton = event.target !== event.currentTarget;
    if (onButton && (event.key === 'Enter' || event.key === ' ')) return;
    const command = listCommand(event, {
      view,
      picking,
      total: rows.total,
      rowsPerPage: Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT),
      reveal: (index) => virtualizer.scrollToIndex(index),
      openDetails: onOpenDetails,
      openMenu,
    });
    if (!command) return;
    event.preventDefault();
    grid.current?.focus();
    command();
  }

  /** One listener for all rows keeps their props constant, so only changed rows render. */
  const onRow = (handle: (index: number, event: MouseEvent) => void) => (event: MouseEvent) => {
    const row = event.target instanceof Element ? event.target.closest('[role=row]') : null;
    if (row) handle(Number(row.ariaRowIndex) - 1, event);
  };
  const buttonOf = ({ target }: MouseEvent) =>
    target instanceof Element ? target.closest('button') : null;

  const cursorTask = taskAt(rows, picking.cursorIndex ?? -1);
  return (
    <>
      <div
        ref={grid}
        className="task-list"
        role="grid"
        tabIndex={0}
        aria-label={t('tasks.list')}
        aria-rowcount={rows.total}
        aria-multiselectable
        aria-activedescendant={cursorTask && rowElementId(cursorTask.id)}
        onKeyDown={onKeyDown}
        onClickCapture={onRow((index, event) => {
          const button = buttonOf(event);
          if (button?.ariaHasPopup) openMenu(index);
          if (button) return;
          picking.pick(index, event.shiftKey ? 'range' : hasMod(event) ? 'toggle' : 'only');
        })}
        onDoubleClick={onRow((_index, event) => {
          if (!buttonOf(event)) onOpenDetails();
        })}
        onContextMenu={onRow((index, event) => {
          event.preventDefault();
          openMenu(index, event);
        })}
      >
        <div role="rowgroup" style={{ height: virtualizer.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const task = taskAt(rows, index);
            return (
              task && (
                <TaskRow
                  key={task.id}
                  task={task}
                  index={index}
                  top={start}
                  isSelected={picking.has(task.id)}
                  hasCursor={task === cursorTask}
                />
              )
            );
          })}
        </div>
      </div>
      {menu && (
        <RowMenu
          {...menu}
          view={view}
          onOpenDetails={onOpenDetails}
          onClose={() => setMenu(undefined)}
        />
      )}
    </>
  );
}
