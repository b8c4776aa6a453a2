import './week.css';
import type { TimetableRow } from '../../../../shared/settings/organise.ts';
import { timetableLimit } from '../../../../shared/timetable.ts';
import { minuteOfDay, MINUTES_A_DAY, WEEKDAYS } from '../../../../shared/week.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { dayName, hourName } from './week-text.ts';

const MARKED_HOURS = [0, 6, 12, 18];

/** The parts of a day between changes of the limit. */
function stretchesOf(timetable: TimetableRow[], dayIndex: number) {
  const edges = timetable.flatMap(({ from, to }) => [minuteOfDay(from), minuteOfDay(to)]);
  const starts = [0, ...edges]
    .sort((a, b) => a - b)
    .map((start) => ({ start, limit: timetableLimit(timetable, dayIndex * MINUTES_A_DAY + start) }))
    .filter(({ limit }, index, all) => limit !== all[index - 1]?.limit);
  return starts.map(({ start, limit }, index) => ({
    start,
    limit,
    minutes: (starts[index + 1]?.start ?? MINUTES_A_DAY) - start,
  }));
}

/** Draws what the rows beneath it say. */
export function WeekMap({ timetable }: { timetable: TimetableRow[] }) {
  return (
    <div className="week-map numeric" role="img" aria-label={t('organise.timetable.map')}>
      <div className="week-hours">
        {MARKED_HOURS.map((hour) => (
          <span key={hour}>{hourName(hour)}</span>
        ))}
      </div>
      {WEEKDAYS.map((day, dayIndex) => (
        <div key={day} className="week-day">
          <span>{dayName(day)}</span>
          <div className="week-track">
            {stretchesOf(timetable, dayIndex).map(({ start, limit, minutes }) => (
              <div
                key={start}
                style={{ flexGrow: minutes }}
                className={limit ? 'week-limit' : undefined}
                title={limit ? format.speed(limit) : undefined}
              >
                {limit > 0 && <span>{format.speed(limit)}</span>}
              </div>
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}
