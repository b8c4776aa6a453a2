import {
  ArrowLeft,
  ArrowLeftRight,
  ArrowRight,
  ChevronsDownUp,
  ChevronsUpDown,
  CircleAlert,
  CornerDownRight,
  Ellipsis,
  Trash2,
  type LucideIcon,
} from 'lucide-react';
import { createElement } from 'react';
import { ToggleButton, ToggleButtonGroup, Tooltip, TooltipTrigger } from 'react-aria-components';
import {
  TREE_FILTERS,
  type TreeFilter,
  type TreePage,
  type TreeView,
} from '../../../../shared/sync-views.ts';
import { IconButton } from '../../../components/button.tsx';
import { SearchField } from '../../../components/search-field.tsx';
import type { Tone } from '../../../components/tone.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';

const LOOKS: Record<TreeFilter, [LucideIcon, Tone]> = {
  'copy-right': [ArrowRight, 'info'],
  'copy-left': [ArrowLeft, 'info'],
  move: [CornerDownRight, 'info'],
  delete: [Trash2, 'danger'],
  conflict: [ArrowLeftRight, 'warning'],
  problem: [CircleAlert, 'danger'],
  other: [Ellipsis, 'neutral'],
};

export function TreeToolbar(props: {
  view: TreeView;
  counts: TreePage['counts'];
  onChange: (view: TreeView) => void;
}) {
  const { view, counts, onChange } = props;
  const expandAll = (isExpanded: boolean) => () =>
    onChange({ ...view, expandAll: isExpanded, expanded: [] });
  return (
    <div className="sync-toolbar sync-tree-toolbar">
      <SearchField
        label={t('sync.preview.search')}
        value={view.search}
        // What is found must not be hidden in a folder that was collapsed before.
        onChange={(search) => onChange({ ...view, search, expandAll: null, expanded: [] })}
      />
      <ToggleButtonGroup
        className="sync-chips"
        aria-label={t('sync.preview.filters')}
        selectionMode="multiple"
        selectedKeys={view.filters}
        onSelectionChange={(keys) =>
          onChange({ ...view, filters: TREE_FILTERS.filter((filter) => keys.has(filter)) })
        }
      >
        {TREE_FILTERS.filter((filter) => counts[filter] > 0).map((filter) => {
          const [[icon, tone], name] = [LOOKS[filter], t(`sync.filter.${filter}`)];
          const count = format.count(counts[filter]);
          return (
            <TooltipTrigger key={filter} delay={600} closeDelay={0}>
              <ToggleButton id={filter} data-tone={tone} aria-label={`${name} ${count}`}>
                {createElement(icon, { 'aria-hidden': true })}
                <span className="sync-chip-name">{name}</span>{' '}
                <span className="numeric">{count}</span>
              </ToggleButton>
              <Tooltip className="tooltip" offset={6}>
                {name}
              </Tooltip>
            </TooltipTrigger>
          );
        })}
      </ToggleButtonGroup>
      <IconButton
        icon={ChevronsUpDown}
        label={t('sync.preview.expandAll')}
        onPress={expandAll(true)}
      />
      <IconButton
        icon={ChevronsDownUp}
        label={t('sync.preview.collapseAll')}
        onPress={expandAll(false)}
      />
    </div>
  );
}
