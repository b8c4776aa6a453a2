import './settings.css';
import { Settings2 } from 'lucide-react';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { SidebarLink } from '../../components/sidebar-link.tsx';
import type { Screen } from '../../shell/screen.ts';
import { t } from '../../text/translate.ts';
import { SECTIONS } from './sections.ts';

export const settingsScreen: Screen = {
  id: 'settings',
  linksAt: 'bottom',
  Links: () => <SidebarLink screen="settings" icon={Settings2} label={t('settings.title')} />,
  Content: () => (
    <>
      <ScreenHeader title={t('settings.title')} subtitle={t('settings.savedAtOnce')} />
      <div className="settings">
        {SECTIONS.map((Section, index) => (
          <Section key={index} />
        ))}
      </div>
    </>
  ),
};
