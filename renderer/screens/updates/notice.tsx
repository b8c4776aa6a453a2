import './updates.css';
import { useEffect, useState } from 'react';
import { on } from '../../bridge/call.ts';
import { Banner } from '../../components/banner.tsx';
import { Button } from '../../components/button.tsx';
import { useRoute } from '../../state/route.ts';
import { t } from '../../text/translate.ts';
import { openSettings, useSettingsPage } from '../settings/open-settings.ts';
import { InstallButton } from './install-button.tsx';
import { useUpdateStatus } from './use-update-status.ts';

const showUpdates = () => openSettings('updates');

/** Speaks up only when there is something to do. Checks and downloads show in Settings. */
export function UpdateNotice() {
  const status = useUpdateStatus();
  const route = useRoute();
  const { page } = useSettingsPage();
  const [isFailureDismissed, dismissFailure] = useState(false);
  const [dismissedVersion, dismissVersion] = useState<string>();
  useEffect(() => on('updates.show', showUpdates), []);
  if (!status) return null;

  const { state, installFailure } = status;
  if (installFailure && !isFailureDismissed) {
    return (
      <Banner tone="warning" onDismiss={() => dismissFailure(true)}>
        {t('updates.installFailed', { reason: installFailure })}
      </Banner>
    );
  }
  const isOnScreen = route.screen === 'settings' && page === 'updates';
  if (state.type !== 'ready' || state.release.version === dismissedVersion || isOnScreen)
    return null;
  const { version } = state.release;
  return (
    <Banner tone="info" onDismiss={() => dismissVersion(version)}>
      <div className="update-notice">
        <span>{t('updates.ready', { version })}</span>
        <Button variant="quiet" onPress={showUpdates}>
          {t('updates.showNotes')}
        </Button>
        <InstallButton />
      </div>
    </Banner>
  );
}
