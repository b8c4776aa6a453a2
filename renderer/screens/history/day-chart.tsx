import { memo } from 'react';
import { Button, Toolbar, Tooltip, TooltipTrigger } from 'react-aria-components';
import type { DayTotals } from '../../../shared/task.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { totalsText } from './day-sections.tsx';

const DAYS_SHOWN = 30;

/** The bytes of each day up to the newest. A bar leads to its day's first entry. */
export const DayChart = memo(function DayChart(props: {
  days: DayTotals[];
  onJump: (offset: number) => void;
}) {
  const { days, onJump } = props;
  const newest = days[0]?.startsAt ?? 0;
  const slots = Array.from({ length: DAYS_SHOWN }, (_, index) => {
    // Days are not all 24 hours long.
    const date = new Date(newest);
    date.setDate(date.getDate() + index + 1 - DAYS_SHOWN);
    const startsAt = date.setHours(0, 0, 0, 0);
    return { startsAt, day: days.find((day) => day.startsAt === startsAt) };
  });
  if (slots.filter(({ day }) => day).length < 2) return null;
  const most = Math.max(1, ...slots.map(({ day }) => day?.bytes ?? 0));
  const offsetOf = (day: DayTotals) =>
    days.slice(0, days.indexOf(day)).reduce((sum, { tasks }) => sum + tasks, 0);
  return (
    <div className="day-chart">
      <Toolbar aria-label={t('history.chart')}>
        {slots.map(({ startsAt, day }) => {
          if (!day) return <span key={startsAt} />;
          const label = `${format.day(startsAt)}: ${totalsText(day)}`;
          return (
            <TooltipTrigger key={startsAt} delay={0} closeDelay={0}>
              <Button aria-label={label} onPress={() => onJump(offsetOf(day))}>
                <span style={{ height: `${(100 * day.bytes) / most}%` }} />
              </Button>
              <Tooltip className="tooltip" offset={6}>
                {label}
              </Tooltip>
            </TooltipTrigger>
          );
        })}
      </Toolbar>
      <p className="muted numeric">
        <span>{format.day(slots[0]?.startsAt ?? newest)}</span>
        <span>{t('history.busiest', { bytes: format.bytes(most) })}</span>
        <span>{format.day(newest)}</span>
      </p>
    </div>
  );
});
