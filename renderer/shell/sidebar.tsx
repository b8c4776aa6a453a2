import { Copy, Plus } from 'lucide-react';
import { Button, IconButton } from '../components/button.tsx';
import { openAddCopy } from '../dialogs/add/add-copy.tsx';
import { openAddDownload } from '../dialogs/add/add-download.tsx';
import { t } from '../text/translate.ts';
import type { Screen } from './screen.ts';
import { SCREENS } from './screens.ts';

export function Sidebar() {
  return (
    <nav className="sidebar" aria-label={t('shell.navigation')}>
      <div className="sidebar-actions">
        <Button variant="primary" icon={Plus} onPress={() => openAddDownload()}>
          <span className="wide-only">{t('add.download.title')}</span>
        </Button>
        <IconButton icon={Copy} label={t('add.copy.title')} onPress={() => openAddCopy()} />
      </div>
      <Links at="top" />
      <Links at="bottom" />
    </nav>
  );
}

function Links({ at }: { at: Screen['linksAt'] }) {
  return (
    <div className={`sidebar-links sidebar-${at}`}>
      {SCREENS.filter(({ linksAt }) => linksAt === at).map((screen) => (
        <screen.Links key={screen.id} />
      ))}
    </div>
  );
}
