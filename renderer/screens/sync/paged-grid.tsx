import './paged-grid.css';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { showError } from '../../state/toasts.ts';
import { ROW_HEIGHT } from '../tasks/row-frame.tsx';
import { rangeAround } from '../tasks/row-window.ts';
import { useRowsOnScreen } from '../tasks/use-rows-on-screen.ts';

const PAGE_STEP = 10;

export type LoadRows<Row> = (page: { offset: number; limit: number }) => Promise<Row[]>;

interface PagedGridProps<Row> {
  label: string;
  /** Names the class that lays the columns out. */
  layout: string;
  headings: string[];
  total: number;
  /** The rows are loaded again when it changes. */
  load: LoadRows<Row>;
  /** One cell for each heading. Only the buttons of the current row are stops for Tab. */
  cells: (row: Row, tabIndex: 0 | -1) => ReactNode[];
  /** Acts on a key for the current row, and returns whether it did. */
  onKey?: (row: Row, key: string) => boolean;
}

/** For rows that are all at hand. */
export function sliceOf<Row>(rows: Row[]): LoadRows<Row> {
  return ({ offset, limit }) => Promise.resolve(rows.slice(offset, offset + limit));
}

/** Holds and draws only the rows on screen, however many there are. */
export function PagedGrid<Row>({
  label,
  layout,
  headings,
  total,
  load,
  cells,
  onKey,
}: PagedGridProps<Row>) {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { first, last, reveal } = useRowsOnScreen(scroller, total);
  const { offset, limit } = rangeAround(first, last);
  const [held, setHeld] = useState({ offset: 0, rows: [] as Row[] });
  const [pointedAt, setCurrent] = useState(0);
  const current = Math.min(pointedAt, total - 1);

  useEffect(() => {
    let isWanted = true;
    load({ offset, limit }).then(
      (rows) => isWanted && setHeld({ offset, rows }),
      (error: unknown) => isWanted && showError(error),
    );
    return () => void (isWanted = false);
  }, [load, offset, limit]);

  function onKeyDown(event: KeyboardEvent) {
    const steps: Partial<Record<string, number>> = {
      ...{ ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_STEP, PageUp: -PAGE_STEP },
      ...{ End: total, Home: -total },
    };
    const step = steps[event.key];
    const row = held.rows[current - held.offset];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step !== undefined) {
      const next = Math.min(Math.max(current + step, 0), total - 1);
      setCurrent(next);
      reveal(next);
      scroller.current?.focus();
    } else if (event.target !== scroller.current || !row || !onKey?.(row, event.key)) return;
    event.preventDefault();
  }

  const shown = held.rows.flatMap((row, position) => {
    const index = held.offset + position;
    return index >= first && index <= last && index < total ? [{ row, index }] : [];
  });
  return (
    <div
      ref={scroller}
      className={`sync-grid sync-grid-${layout}`}
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={total + 1}
      aria-activedescendant={
        shown.some(({ index }) => index === current) ? `${id}-${current}` : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div role="row" aria-rowindex={1} className="sync-row sync-headings">
        {headings.map((heading, column) => (
          <div key={column} role="columnheader" className="truncate">
            {heading}
          </div>
        ))}
      </div>
      <div role="rowgroup" style={{ height: total * ROW_HEIGHT }}>
        {shown.map(({ row, index }) => (
          <div
            key={index}
            id={`${id}-${index}`}
            role="row"
            aria-rowindex={index + 2}
            className="sync-row"
            data-current={index === current || undefined}
            style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT }}
            onPointerDown={() => setCurrent(index)}
          >
            {cells(row, index === current ? 0 : -1).map((cell, column) => (
              <div key={column} role="gridcell">
                {cell}
              </div>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
