import './empty-view.css';
import { ClipboardPaste, FolderInput, Inbox, MousePointerClick, SearchX } from 'lucide-react';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { categoryLooks } from '../../components/category-looks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { STATE_LOOKS } from '../../components/state-looks.ts';
import { chordLabel } from '../../shell/keys.ts';
import { t } from '../../text/translate.ts';

const WAYS_TO_START = [
  ['paste', ClipboardPaste],
  ['drop', MousePointerClick],
  ['copy', FolderInput],
] as const;

export function EmptyView({ view, listing }: { view: Selection; listing: Listing }) {
  const { search, category } = listing;
  const state = view.states?.[0];
  if (search) {
    return (
      <EmptyState icon={SearchX} title={t('tasks.empty.search')}>
        <p className="selectable">{t('tasks.empty.searchHint', { search })}</p>
      </EmptyState>
    );
  }
  if (category !== undefined) {
    return <EmptyState icon={categoryLooks(category).icon} title={t('tasks.empty.category')} />;
  }
  if (state) return <EmptyState icon={STATE_LOOKS[state].icon} title={t(`tasks.empty.${state}`)} />;
  if (view.groupId) return <EmptyState icon={Inbox} title={t('tasks.empty.group')} />;
  return (
    <EmptyState icon={Inbox} title={t('tasks.empty.all')}>
      <ul className="ways-to-start">
        {WAYS_TO_START.map(([way, Icon]) => (
          <li key={way}>
            <Icon aria-hidden />
            <strong>{t(`tasks.start.${way}.title`)}</strong>
            {t(`tasks.start.${way}.text`, { shortcut: chordLabel('Mod+V') })}
          </li>
        ))}
      </ul>
    </EmptyState>
  );
}
