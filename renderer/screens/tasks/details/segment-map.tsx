import type { ByteRange, TaskDetails } from '../../../../shared/task.ts';
import { t } from '../../../text/translate.ts';
import { amountText } from '../status-text.ts';

/** The file from left to right: what has arrived, and where each connection is at work. */
export function SegmentMap({ task, segments, connections }: TaskDetails) {
  const size = task.totalBytes;
  if (!size || task.state === 'done' || task.state === 'cancelled') return null;
  // A task that fills no single file, such as a folder copy, has no parts to tell apart.
  const arrived = segments.length > 0 ? segments : [{ start: 0, end: task.bytes }];
  const place = ({ start, end }: ByteRange) => ({
    left: `${(100 * start) / size}%`,
    width: `${(100 * (end - start)) / size}%`,
  });
  return (
    <section>
      <h3>
        {t('details.segments')} <span className="numeric">{amountText(task)}</span>
      </h3>
      <div
        className="segment-map"
        role="img"
        aria-label={t('details.segmentsLabel', { count: arrived.length })}
        data-tone={task.state === 'running' ? 'info' : 'neutral'}
      >
        {connections.map(({ range }, index) => (
          <span key={index} className="segment-claimed" style={place(range)} />
        ))}
        {arrived.map((range) => (
          <span key={`at ${range.start}`} className="segment-arrived" style={place(range)} />
        ))}
      </div>
    </section>
  );
}
