import type { TaskDetails } from '../../../../shared/task.ts';
import { SPEED_SECONDS, speedsOf } from '../../../state/speed-history.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';

const HEIGHT = 100;
const HEADROOM = 1.2;

export function SpeedGraph({ task }: TaskDetails) {
  const speeds = speedsOf(task.id);
  const isRunning = task.state === 'running';
  if (!isRunning && speeds.length < 3) return null;
  const peak = Math.max(0, ...speeds);
  const width = SPEED_SECONDS - 1;
  const start = SPEED_SECONDS - speeds.length;
  const line = speeds
    .map((speed, index) => `${start + index},${HEIGHT * (1 - speed / (peak * HEADROOM || 1))}`)
    .join(' ');
  const peakText = t('details.peak', { speed: format.speed(peak) });
  return (
    <section>
      <h3>
        {t('details.speed')}{' '}
        {isRunning && <span className="numeric">{format.speed(task.bytesPerSecond)}</span>}
      </h3>
      <svg
        className="speed-graph"
        role="img"
        aria-label={t('details.speedLabel')}
        viewBox={`0 0 ${width} ${HEIGHT}`}
        preserveAspectRatio="none"
      >
        <polygon points={`${start},${HEIGHT} ${line} ${width},${HEIGHT}`} />
        <polyline points={line} />
      </svg>
      <p className="graph-legend muted numeric">
        <span>{t('details.lastMinute')}</span>
        <span>{peakText}</span>
      </p>
    </section>
  );
}
