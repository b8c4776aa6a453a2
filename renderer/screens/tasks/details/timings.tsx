import type { TaskDetails } from '../../../../shared/task.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { phaseName } from '../status-text.ts';

const PHASES = [
  { phase: 'waiting', tone: 'neutral' },
  { phase: 'connecting', tone: 'warning' },
  { phase: 'transferring', tone: 'info' },
  { phase: 'verifying', tone: 'success' },
] as const;

export function Timings({ task }: TaskDetails) {
  const { timingsMs } = task;
  return (
    <section>
      <h3>{t('details.timings')}</h3>
      <div className="phase-bar" aria-hidden>
        {PHASES.filter(({ phase }) => timingsMs[phase] >= 1).map(({ phase, tone }) => (
          <span key={phase} data-tone={tone} style={{ flexGrow: timingsMs[phase] }} />
        ))}
      </div>
      <dl className="phases">
        {PHASES.map(({ phase, tone }) => (
          <div key={phase} data-tone={tone}>
            <dt>{phaseName(task, phase)}</dt>
            <dd className="numeric">{format.elapsed(timingsMs[phase])}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
