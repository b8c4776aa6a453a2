import { History } from 'lucide-react';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { SidebarLink } from '../../components/sidebar-link.tsx';
import type { Screen } from '../../shell/screen.ts';
import { t } from '../../text/translate.ts';

export const historyScreen: Screen = {
  id: 'history',
  linksAt: 'bottom',
  Links: () => <SidebarLink screen="history" icon={History} label={t('history.title')} />,
  Content: loadedOnFirstUse(async () => (await import('./history-screen.tsx')).HistoryScreen),
};
