import './task-row.css';
import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Row } from '../../../shared/api/task-rows.ts';
import { RowButton } from '../../components/row-button.tsx';
import { ProgressBar } from '../../components/progress-bar.tsx';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { isInQueue } from './moves.ts';
import { keyOf } from './row-window.ts';

export const ROW_HEIGHT = 54;

/** The table's header is one more row, above the others. */
export const LAYOUTS = {
  list: { rowHeight: ROW_HEIGHT, headerRows: 0 },
  table: { rowHeight: 30, headerRows: 1 },
};
export type Layout = (typeof LAYOUTS)['list'];

export interface RowProps<Type extends Row['type'] = Row['type']> {
  row: Extract<Row, { type: Type }>;
  index: number;
  layout: Layout;
  isSelected: boolean;
  hasCursor: boolean;
  canReorder: boolean;
}

/** What the rows of tasks and of groups share. */
export function RowFrame(props: RowProps & { children: ReactNode }) {
  const { row, index, layout, isSelected, hasCursor, canReorder, children } = props;
  return (
    <div
      id={keyOf(row)}
      className="task-row"
      role="row"
      aria-rowindex={index + 1 + layout.headerRows}
      data-index={index}
      aria-selected={isSelected}
      draggable={canReorder && isInQueue(row)}
      data-cursor={hasCursor || undefined}
      data-state={row.type === 'task' ? row.task.state : undefined}
      data-member={(row.type === 'task' && row.isUnderHeading) || undefined}
      style={{ top: index * layout.rowHeight, height: layout.rowHeight }}
    >
      {children}
    </div>
  );
}

export function ProgressCell(props: { fraction: number | null; isRunning: boolean }) {
  const { fraction, isRunning } = props;
  return (
    <div role="gridcell" className="task-progress numeric">
      <ProgressBar
        label={t('tasks.progress')}
        fraction={fraction}
        tone={isRunning ? 'info' : 'neutral'}
      />
      <span>{fraction !== null && format.percent(fraction)}</span>
    </div>
  );
}

/** The list opens the menu when it sees the click. */
export function MoreButton({ hasCursor }: { hasCursor: boolean }) {
  return (
    <RowButton
      icon={Ellipsis}
      label={t('tasks.menu.more')}
      aria-haspopup="menu"
      tabIndex={hasCursor ? 0 : -1}
    />
  );
}
