import { Server } from 'lucide-react';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { SidebarLink } from '../../components/sidebar-link.tsx';
import type { Screen } from '../../shell/screen.ts';
import { t } from '../../text/translate.ts';

export const locationsScreen: Screen = {
  id: 'locations',
  linksAt: 'bottom',
  Links: () => <SidebarLink screen="locations" icon={Server} label={t('locations.title')} />,
  Content: loadedOnFirstUse(async () => (await import('./locations-screen.tsx')).LocationsScreen),
};
