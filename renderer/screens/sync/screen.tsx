import { FolderSync } from 'lucide-react';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { SidebarLink } from '../../components/sidebar-link.tsx';
import type { Screen } from '../../shell/screen.ts';
import { t } from '../../text/translate.ts';
import { usePairs } from './use-pairs.ts';

function SyncLinks() {
  const pairs = usePairs() ?? [];
  const troubled = pairs.filter(({ conflicts, last }) => conflicts > 0 || last?.error);
  return (
    <SidebarLink
      screen="sync"
      icon={FolderSync}
      label={t('sync.title')}
      count={troubled.length}
      tone="warning"
    />
  );
}

export const syncScreen: Screen = {
  id: 'sync',
  Links: SyncLinks,
  linksAt: 'bottom',
  Content: loadedOnFirstUse(async () => (await import('./sync-screen.tsx')).SyncScreen),
};
