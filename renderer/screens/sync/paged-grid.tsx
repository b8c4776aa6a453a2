import './paged-grid.css';
import {
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
  type HTMLAttributes,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { chordOf } from '../../shell/keys.ts';
import { showError } from '../../state/toasts.ts';
import { rangeAround } from '../tasks/row-window.ts';
import { useRowsOnScreen } from '../tasks/use-rows-on-screen.ts';
import { includesRow, rowsBetween, withRowToggled, type Ranges } from './row-ranges.ts';

const LAYOUT = { rowHeight: 46, headerRows: 0.5 };
const STEPS: Partial<Record<string, number>> = {
  ...{ ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 },
  ...{ End: Infinity, Home: -Infinity },
};

export type LoadRows<Row> = (page: { offset: number; limit: number }) => Promise<Row[]>;

export interface Cursor<Row> {
  index: number;
  /** Undefined while it is loading. */
  row: Row | undefined;
  moveTo: (index: number) => void;
}

interface PagedGridProps<Row> {
  label: string;
  /** Names the class that lays the columns out. */
  layout: string;
  role?: 'grid' | 'treegrid';
  headings: string[];
  total: number;
  /** The rows are loaded again when it changes. */
  load: LoadRows<Row>;
  /** One cell for each heading. Only the buttons of the current row are stops for Tab. */
  cells: (row: Row, tabIndex: 0 | -1, index: number) => ReactNode[];
  rowProps?: (row: Row) => HTMLAttributes<HTMLElement>;
  /** Lets the user select several rows. While `ranges` is empty, the current row counts. */
  selection?: { ranges: Ranges; onChange: (ranges: Ranges) => void };
  /** Enter or a double click. */
  onOpen?: (row: Row) => void;
  /** Acts on another key, and returns whether it did. */
  onKey?: (key: string, cursor: Cursor<Row>) => boolean;
}

/** For rows that are all at hand. */
export function sliceOf<Row>(rows: Row[]): LoadRows<Row> {
  return ({ offset, limit }) => Promise.resolve(rows.slice(offset, offset + limit));
}

const isOnButton = ({ target }: MouseEvent) => (target as Element).closest('button') !== null;

/** Holds and draws only the rows on screen, however many there are. */
export function PagedGrid<Row>(props: PagedGridProps<Row>) {
  const { total, load, selection, onOpen } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { first, last, reveal } = useRowsOnScreen(scroller, total, LAYOUT);
  const { offset, limit } = rangeAround(first, last);
  const [held, setHeld] = useState({ offset: 0, rows: [] as Row[] });
  const [cursor, setCursor] = useState({ index: 0, anchor: 0 });
  const current = Math.min(cursor.index, total - 1);
  const selected = selection?.ranges.length ? selection.ranges : rowsBetween(current, current);

  useEffect(() => {
    let isWanted = true;
    load({ offset, limit }).then(
      (rows) => isWanted && setHeld({ offset, rows }),
      (error: unknown) => isWanted && showError(error),
    );
    return () => void (isWanted = false);
  }, [load, offset, limit]);

  function pointAt(index: number, extend: boolean) {
    const anchor = extend ? Math.min(cursor.anchor, total - 1) : index;
    setCursor({ index, anchor });
    selection?.onChange(extend ? rowsBetween(anchor, index) : []);
  }

  function moveTo(wanted: number, extend = false) {
    const index = Math.min(Math.max(wanted, 0), total - 1);
    pointAt(index, extend);
    reveal(index);
    scroller.current?.focus();
  }

  function onPointerDown(event: MouseEvent, index: number) {
    if (isOnButton(event) && includesRow(selected, index)) return setCursor({ ...cursor, index });
    pointAt(index, event.shiftKey);
    if (event.ctrlKey || event.metaKey) selection?.onChange(withRowToggled(selected, index));
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key } = event;
    const step = STEPS[key];
    const row = held.rows[current - held.offset];
    if (selection && chordOf(event) === 'Mod+A') selection.onChange(rowsBetween(0, total - 1));
    else if (event.ctrlKey || event.metaKey || event.altKey) return;
    else if (step !== undefined) moveTo(current + step, event.shiftKey);
    else if (event.target !== scroller.current) return;
    else if (key === 'Escape' && selection?.ranges.length) pointAt(current, false);
    else if (key === 'Enter' && row && onOpen) onOpen(row);
    else if (!props.onKey?.(key, { index: current, row, moveTo })) return;
    event.preventDefault();
  }

  const shown = held.rows.flatMap((row, position) => {
    const index = held.offset + position;
    return index >= first && index <= last && index < total ? [{ row, index }] : [];
  });
  return (
    <div
      ref={scroller}
      className={`sync-grid sync-grid-${props.layout}`}
      role={props.role ?? 'grid'}
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={total + 1}
      aria-multiselectable={selection && true}
      aria-activedescendant={
        shown.some(({ index }) => index === current) ? `${id}-${current}` : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div role="row" aria-rowindex={1} className="sync-row sync-headings">
        {props.headings.map((heading, column) => (
          <div key={column} role="columnheader" className="truncate">
            {heading}
          </div>
        ))}
      </div>
      <div role="rowgroup" style={{ height: total * LAYOUT.rowHeight }}>
        {shown.map(({ row, index }) => (
          <div
            key={index}
            {...props.rowProps?.(row)}
            id={`${id}-${index}`}
            role="row"
            aria-rowindex={index + 2}
            aria-selected={selection && includesRow(selected, index)}
            className="sync-row"
            data-current={index === current || undefined}
            data-marked={includesRow(selection?.ranges ?? [], index) || undefined}
            style={{ top: index * LAYOUT.rowHeight, height: LAYOUT.rowHeight }}
            onPointerDown={(event) => onPointerDown(event, index)}
            onDoubleClick={(event) => isOnButton(event) || onOpen?.(row)}
          >
            <Cells row={row} index={index} isCurrent={index === current} render={props.cells} />
          </div>
        ))}
      </div>
    </div>
  );
}

/** Scrolling renders the grid on every frame, so rows that stay on screen keep their cells. */
function Cells<Row>(props: {
  row: Row;
  index: number;
  isCurrent: boolean;
  render: PagedGridProps<Row>['cells'];
}) {
  const { row, index, isCurrent, render } = props;
  return useMemo(
    () =>
      render(row, isCurrent ? 0 : -1, index).map((cell, column) => (
        <div key={column} role="gridcell">
          {cell}
        </div>
      )),
    [row, index, isCurrent, render],
  );
}
