import './shell.css';
import { Suspense } from 'react';
import { I18nProvider } from 'react-aria-components';
import { useDialogs } from '../state/dialogs.ts';
import { useRoute } from '../state/route.ts';
import { locale } from '../text/format.ts';
import { DropTarget } from './drop-target.tsx';
import { Notices } from './notices.tsx';
import { SCREENS } from './screens.ts';
import { Sidebar } from './sidebar.tsx';
import { StatusBar } from './status-bar.tsx';
import { Toasts } from './toasts.tsx';
import { useShortcuts } from './use-shortcuts.ts';
import { Announcements } from './announcements.tsx';

export function App() {
  const route = useRoute();
  const screen = SCREENS.find(({ id }) => id === route.screen);
  useShortcuts();
  return (
    <I18nProvider locale={locale}>
      <div className="shell">
        <Sidebar />
        <main data-screen={route.screen}>
          <Notices />
          <Announcements />
          <Suspense>{screen && <screen.Content key={route.view} view={route.view} />}</Suspense>
        </main>
        <StatusBar />
      </div>
      <DropTarget />
      <Dialogs />
      <Toasts />
    </I18nProvider>
  );
}

function Dialogs() {
  const { dialogs } = useDialogs();
  return dialogs.map(({ id, content }) => <Suspense key={id}>{content}</Suspense>);
}
