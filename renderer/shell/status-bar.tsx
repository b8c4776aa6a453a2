import { ArrowDownUp, CirclePause, Pause, Play } from 'lucide-react';
import { Button } from '../components/button.tsx';
import { setQueuePaused } from '../dialogs/confirm-pause.ts';
import { SlowModeButton, WhenDoneMenu } from '../screens/settings/status-controls.tsx';
import { useSettings } from '../state/settings.ts';
import { useSummary } from '../state/summary.ts';
import { format } from '../text/format.ts';
import { t } from '../text/translate.ts';
import { SpeedLimitMenu } from './speed-limit-menu.tsx';

export function StatusBar() {
  const { queuePaused } = useSettings();
  return (
    <footer className="status-bar" data-tone={queuePaused ? 'warning' : undefined}>
      {queuePaused ? <CirclePause aria-hidden /> : <ArrowDownUp aria-hidden />}
      <span className="status-text truncate numeric">
        {queuePaused ? t('shell.queuePaused') : <Activity />}
      </span>
      <WhenDoneMenu />
      <SlowModeButton />
      <SpeedLimitMenu />
      <Button
        variant="quiet"
        icon={queuePaused ? Play : Pause}
        onPress={() => setQueuePaused(!queuePaused)}
      >
        {t(queuePaused ? 'shell.resumeQueue' : 'shell.pauseQueue')}
      </Button>
    </footer>
  );
}

function Activity() {
  const { counts, bytesPerSecond } = useSummary();
  const parts = [
    counts.running > 0 && format.speed(bytesPerSecond),
    counts.running > 0 && t('shell.running', { count: counts.running }),
    counts.waiting > 0 && t('shell.waiting', { count: counts.waiting }),
  ];
  return parts.filter(Boolean).join(' · ') || t('shell.idle');
}
