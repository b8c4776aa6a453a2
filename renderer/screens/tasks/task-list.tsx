import './task-list.css';
import { useEffect, useRef, useState, type KeyboardEvent, type MouseEvent } from 'react';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { hasMod } from '../../shell/keys.ts';
import { isLocal, openFile } from '../../state/saved-files.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { GroupRow } from './group-row.tsx';
import { listCommand } from './list-keys.ts';
import { isInQueueOrder, setFolded, setShowsDetails, useIsTable } from './list-options.ts';
import { moveOneStep } from './moves.ts';
import { LAYOUTS } from './row-frame.tsx';
import { RowMenu, type RowMenuRequest } from './row-menu.tsx';
import { keyOf, rowAt, type RowWindow } from './row-window.ts';
import { TableHeader } from './table-header.tsx';
import { TableRow } from './table-row.tsx';
import { TaskRow } from './task-row.tsx';
import type { Picking } from './use-picking.ts';
import { useRowDragging } from './use-row-dragging.ts';
import { useRowsOnScreen } from './use-rows-on-screen.ts';

interface TaskListProps {
  view: Selection;
  listing: Listing;
  rows: RowWindow;
  picking: Picking;
  onShow: (first: number, last: number) => void;
}

/** The focus stays on the grid itself, because the row it points at may be scrolled away. */
export function TaskList({ view, listing, rows, picking, onShow }: TaskListProps) {
  const grid = useRef<HTMLDivElement>(null);
  const [menu, setMenu] = useState<RowMenuRequest>();
  const dragging = useRowDragging(view, rows, picking);
  const isTable = useIsTable();
  const layout = isTable ? LAYOUTS.table : LAYOUTS.list;
  const { rowHeight, headerRows } = layout;
  const Row = isTable ? TableRow : TaskRow;
  const { first, last, reveal } = useRowsOnScreen(grid, rows.total, layout);
  useEffect(() => {
    onShow(first, last);
  }, [onShow, first, last]);
  const { search, sort, descending } = listing;
  useEffect(() => {
    grid.current?.scrollTo(0, 0);
  }, [search, sort, descending]);

  const canReorder = isInQueueOrder(listing);
  function step(index: number, to: 'up' | 'down') {
    reportFailure(moveOneStep({ view, listing, rows }, index, to));
    reveal(to === 'up' ? index - 1 : index + 1);
  }

  function activate(index: number) {
    const row = rowAt(rows, index);
    if (row?.type === 'group') setFolded(row.group.id, !row.isFolded);
    else if (row?.task.state === 'done' && isLocal(row.task))
      reportFailure(openFile({ id: row.task.id }, row.task.name));
    else setShowsDetails(true);
  }

  function openMenu(index: number, pointer?: MouseEvent) {
    const row = rowAt(rows, index);
    const anchor = row && document.getElementById(keyOf(row));
    if (!anchor) return;
    const isPicked = row.type === 'task' && picking.has(row.task.id);
    if (!isPicked) picking.pick(index, 'only');
    const { left, bottom } = anchor.getBoundingClientRect();
    const shift = pointer && { x: pointer.clientX - left, y: pointer.clientY - bottom };
    const several = isPicked && picking.isMultiple ? picking.selection : undefined;
    grid.current?.focus();
    setMenu({ row, index, anchor, shift, several });
  }

  function onKeyDown(event: KeyboardEvent) {
    const onButton = event.target !== event.currentTarget;
    if (onButton && (event.key === 'Enter' || event.key === ' ')) return;
    const command = listCommand(event, {
      ...{ view, rows, picking, reveal, activate, openMenu },
      rowsPerPage: Math.floor(event.currentTarget.clientHeight / rowHeight) - headerRows,
      step: canReorder ? step : undefined,
    });
    if (!command) return;
    event.preventDefault();
    grid.current?.focus();
    command();
  }

  /** One listener for all rows keeps their props constant, so only changed rows render. */
  const onRow = (handle: (index: number, event: MouseEvent) => void) => (event: MouseEvent) => {
    const row =
      event.target instanceof Element ? event.target.closest<HTMLElement>('[data-index]') : null;
    if (row) handle(Number(row.dataset.index), event);
  };
  const buttonOf = ({ target }: MouseEvent) =>
    target instanceof Element ? target.closest('button') : null;

  const { cursorIndex = -1 } = picking;
  const cursorRow = cursorIndex >= first && cursorIndex <= last && rowAt(rows, cursorIndex);
  return (
    <>
      <div
        ref={grid}
        className={isTable ? 'task-list task-table' : 'task-list'}
        role="grid"
        tabIndex={0}
        aria-label={t('tasks.list')}
        aria-rowcount={rows.total + headerRows}
        aria-multiselectable
        aria-activedescendant={cursorRow ? keyOf(cursorRow) : undefined}
        {...dragging.handlers}
        onKeyDown={onKeyDown}
        onClickCapture={onRow((index, event) => {
          const button = buttonOf(event);
          if (button?.ariaHasPopup) openMenu(index);
          if (button) return;
          picking.pick(index, event.shiftKey ? 'range' : hasMod(event) ? 'toggle' : 'only');
        })}
        onDoubleClick={onRow((index, event) => {
          if (!buttonOf(event)) activate(index);
        })}
        onContextMenu={onRow((index, event) => {
          event.preventDefault();
          openMenu(index, event);
        })}
      >
        {isTable && <TableHeader listing={listing} />}
        <div role="rowgroup" className="task-rows" style={{ height: rows.total * rowHeight }}>
          {rows.rows.map((row, position) => {
            const index = rows.offset + position;
            if (index < first || index > last) return null;
            const shared = {
              index,
              canReorder,
              layout,
              hasCursor: row === cursorRow,
            };
            return row.type === 'task' ? (
              <Row key={keyOf(row)} {...shared} row={row} isSelected={picking.has(row.task.id)} />
            ) : (
              <GroupRow key={keyOf(row)} {...shared} row={row} view={view} isSelected={false} />
            );
          })}
          {dragging.gap !== undefined && (
            <div className="drop-line" aria-hidden style={{ top: dragging.gap * rowHeight }} />
          )}
        </div>
      </div>
      {menu && (
        <RowMenu
          {...menu}
          view={view}
          onStep={canReorder ? (to) => step(menu.index, to) : undefined}
          onClose={() => setMenu(undefined)}
        />
      )}
    </>
  );
}
