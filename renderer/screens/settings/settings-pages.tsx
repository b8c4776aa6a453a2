import '../../components/nav-item.css';
import './settings.css';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { t } from '../../text/translate.ts';
import { openSettings, PAGES, useSettingsPage, type Page } from './open-settings.ts';
import { SECTIONS } from './sections.ts';

export function SettingsPages() {
  const { page } = useSettingsPage();
  const { Content } = SECTIONS[page];
  return (
    <>
      <ScreenHeader title={t('settings.title')} subtitle={t('settings.savedAtOnce')} />
      <Tabs
        className="settings-pages"
        orientation="vertical"
        selectedKey={page}
        onSelectionChange={(key) => openSettings(key as Page)}
      >
        <TabList className="settings-tabs" aria-label={t('settings.title')}>
          {PAGES.map((id) => (
            <PageTab key={id} page={id} />
          ))}
        </TabList>
        <TabPanel key={page} id={page} className="settings">
          <Content />
        </TabPanel>
      </Tabs>
    </>
  );
}

function PageTab({ page }: { page: Page }) {
  const { icon: Icon } = SECTIONS[page];
  return (
    <Tab id={page} className="nav-item">
      <Icon aria-hidden />
      <span className="truncate">{t(`settings.pages.${page}`)}</span>
    </Tab>
  );
}
