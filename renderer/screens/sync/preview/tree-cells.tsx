import { ArrowLeftRight, Ban, ChevronRight, Columns2, File, Folder } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { SIDES, type FileFacts } from '../../../../shared/sync.ts';
import type { Override, TreeRow } from '../../../../shared/sync-views.ts';
import { RowButton } from '../../../components/row-button.tsx';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { ActionCell, totalsText, TwoLines } from '../cells.tsx';

const OVERRIDE_ICONS = { skip: Ban, reverse: ArrowLeftRight };

export function canCompare({ change }: TreeRow): boolean {
  return change?.left?.kind === 'file' && change.right?.kind === 'file' && !change.from;
}

export function treeCells(
  row: TreeRow,
  tabIndex: number,
  { onOpen, onOverride }: { onOpen: () => void; onOverride: (override: Override) => void },
): ReactNode[] {
  return [
    <NameCell key="name" row={row} onOpen={onOpen} />,
    <ChangeCell key="change" row={row} />,
    ...SIDES.map((side) => !row.folder && <FactsCell key={side} facts={row.change?.[side]} />),
    <>
      {canCompare(row) && (
        <RowButton
          icon={Columns2}
          label={t('sync.preview.compare')}
          tabIndex={tabIndex}
          onClick={onOpen}
        />
      )}
      {(['reverse', 'skip'] as const).map(
        (override) =>
          row.can[override] && (
            <RowButton
              key={override}
              icon={OVERRIDE_ICONS[override]}
              label={t(`sync.preview.${override}`)}
              aria-pressed={row.override === override}
              tabIndex={tabIndex}
              onClick={() => onOverride(override)}
            />
          ),
      )}
    </>,
  ];
}

function NameCell({ row, onOpen }: { row: TreeRow; onOpen: () => void }) {
  const { name, path, depth, folder, change } = row;
  const isFolder = folder !== null || (change?.left ?? change?.right)?.kind === 'folder';
  return (
    <div className="sync-tree-name" style={{ '--depth': depth } as CSSProperties}>
      {folder && (
        <RowButton
          icon={ChevronRight}
          label={t(folder.isExpanded ? 'sync.preview.collapse' : 'sync.preview.expand', { name })}
          tabIndex={-1}
          onClick={onOpen}
        />
      )}
      {isFolder ? <Folder aria-hidden /> : <File aria-hidden />}
      <TwoLines detail={change?.from && t('sync.runs.from', { path: change.from })}>
        <bdi className="truncate" title={path}>
          {name}
        </bdi>
      </TwoLines>
    </div>
  );
}

function ChangeCell({ row: { change, folder, override } }: { row: TreeRow }) {
  const totals =
    folder &&
    [
      totalsText(folder.totals, 'planned'),
      folder.skipped > 0 && t('sync.preview.skipped', { count: folder.skipped }),
    ]
      .filter(Boolean)
      .join(' · ');
  if (!change || folder?.hasOverrides)
    return (
      <span className="sync-tree-totals truncate muted numeric" title={totals ?? undefined}>
        {totals}
      </span>
    );
  const action = override === 'skip' ? 'skip' : change.action;
  const reason = override ? 'chosen' : (change.reason ?? 'changed');
  return (
    <ActionCell
      action={action}
      side={change.side}
      verb={t(`sync.action.${folder && action === 'move' ? 'rename' : action}`)}
      detail={totals ?? change.error?.message ?? t(`sync.reason.${reason}`)}
    />
  );
}

function FactsCell({ facts }: { facts: FileFacts | null | undefined }) {
  if (!facts) return null;
  if (facts.kind !== 'file') return <span className="muted">{t(`sync.kind.${facts.kind}`)}</span>;
  return (
    <TwoLines detail={format.timeOrDay(facts.mtimeMs)}>
      <span className="truncate numeric" title={format.moment(facts.mtimeMs)}>
        {format.bytes(facts.size)}
      </span>
    </TwoLines>
  );
}
