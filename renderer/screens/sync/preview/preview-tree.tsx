import './preview.css';
import { SearchX } from 'lucide-react';
import { useState } from 'react';
import {
  OVERRIDES,
  type Override,
  type TreeRow,
  type TreeView,
} from '../../../../shared/sync-views.ts';
import { call } from '../../../bridge/call.ts';
import { Button } from '../../../components/button.tsx';
import { EmptyState } from '../../../components/empty-state.tsx';
import { t } from '../../../text/translate.ts';
import { compareSides } from '../compare/open-compare.tsx';
import { PagedGrid, type Cursor } from '../paged-grid.tsx';
import { countRows, includesRow, rowsBetween, type Ranges } from '../row-ranges.ts';
import { canCompare, treeCells } from './tree-cells.tsx';
import { TreeToolbar } from './tree-toolbar.tsx';
import { NO_CHOICES, type Choices } from './use-preview.ts';
import { useTree } from './use-tree.ts';

const FIRST_VIEW: TreeView = { search: '', filters: [], expandAll: null, expanded: [] };
const OVERRIDE_KEYS: Partial<Record<string, Override>> = {
  ' ': 'skip',
  r: 'reverse',
  R: 'reverse',
};
const COLUMNS = ['name', 'action', 'left', 'right', 'buttons'] as const;

export function PreviewTree(props: {
  pairId: number;
  previewId: string;
  choices: Choices;
  /** What the whole run will do. */
  summary: string;
  onChoose: (choices: Choices | Promise<Choices>) => void;
  onAgain: () => void;
}) {
  const { previewId, choices, onChoose } = props;
  const [view, setView] = useState(FIRST_VIEW);
  const tree = useTree(previewId, view, choices);
  const [selected, setSelected] = useState({ view, ranges: [] as Ranges });
  if (!tree) return null;
  // In another view, the same indexes are other rows.
  const ranges = selected.view === tree.view ? selected.ranges : [];

  const toggle = (override: Override, rows: Ranges) =>
    onChoose(call('sync.treeOverride', { previewId, view: tree.view, ranges: rows, override }));
  const toggleAt = (override: Override, index: number) =>
    toggle(override, includesRow(ranges, index) ? ranges : rowsBetween(index, index));
  const expand = ({ path }: TreeRow, isExpanded: boolean) =>
    setView({ ...view, expanded: [...new Map(view.expanded).set(path, isExpanded)] });
  function open(row: TreeRow) {
    if (row.folder) expand(row, !row.folder.isExpanded);
    else if (canCompare(row)) compareSides(props.pairId, row.path);
  }
  const resetChoices = () =>
    onChoose(
      call('sync.treeSetChoices', { previewId, choices: NO_CHOICES }).then(() => NO_CHOICES),
    );

  function onKey(key: string, { row, index, moveTo }: Cursor<TreeRow>): boolean {
    const override = OVERRIDE_KEYS[key];
    if (override) toggle(override, ranges.length > 0 ? ranges : rowsBetween(index, index));
    else if (key === 'ArrowRight' && row?.folder) {
      if (row.folder.isExpanded) moveTo(index + 1);
      else expand(row, true);
    } else if (key === 'ArrowLeft' && row) {
      if (row.folder?.isExpanded) expand(row, false);
      else if (row.parent >= 0) moveTo(row.parent);
    } else return false;
    return true;
  }

  const count = countRows(ranges);
  return (
    <>
      <TreeToolbar view={view} counts={tree.counts} onChange={setView} />
      {tree.total === 0 ? (
        <EmptyState icon={SearchX} title={t('sync.preview.noMatch')} />
      ) : (
        <PagedGrid
          key={JSON.stringify([tree.view.search, tree.view.filters])}
          label={t('sync.tabs.preview')}
          layout="preview"
          role="treegrid"
          headings={COLUMNS.map((column) => t(`sync.columns.${column}`))}
          total={tree.total}
          load={tree.load}
          selection={{ ranges, onChange: (next) => setSelected({ view: tree.view, ranges: next }) }}
          rowProps={({ depth, folder }) => ({
            'aria-level': depth + 1,
            'aria-expanded': folder?.isExpanded,
          })}
          cells={(row, tabIndex, index) =>
            treeCells(row, tabIndex, {
              onOpen: () => open(row),
              onOverride: (override) => toggleAt(override, index),
            })
          }
          onOpen={open}
          onKey={onKey}
        />
      )}
      <footer className="sync-footer">
        <span className="numeric" role="status">
          {props.summary}
        </span>
        <div className="sync-buttons">
          {count > 1 ? (
            OVERRIDES.map((override) => (
              <Button key={override} onPress={() => toggle(override, ranges)}>
                {t(`sync.preview.selected.${override}`, { count })}
              </Button>
            ))
          ) : tree.overridden > 0 ? (
            <Button onPress={resetChoices}>
              {t('sync.preview.reset', { count: tree.overridden })}
            </Button>
          ) : (
            <Button onPress={props.onAgain}>{t('sync.preview.again')}</Button>
          )}
        </div>
      </footer>
    </>
  );
}
