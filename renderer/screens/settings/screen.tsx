import { Settings2 } from 'lucide-react';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { SidebarLink } from '../../components/sidebar-link.tsx';
import type { Screen } from '../../shell/screen.ts';
import { t } from '../../text/translate.ts';

export const settingsScreen: Screen = {
  id: 'settings',
  linksAt: 'bottom',
  Links: () => <SidebarLink screen="settings" icon={Settings2} label={t('settings.title')} />,
  Content: loadedOnFirstUse(async () => (await import('./settings-pages.tsx')).SettingsPages),
};
