import { useEffect, useState } from 'react';
import { speedLimitAt } from '../../../../shared/timetable.ts';
import { useSettings } from '../../../state/settings.ts';
import { useSummary } from '../../../state/summary.ts';

const MINUTE_MS = 60_000;
const TIMETABLE_ALONE = { speedLimit: 0, slowMode: false, slowSpeedLimit: 0 };

/** The timetable's own limit at this moment, and when it next changes. */
export function useTimetableNow(): { limit: number; until: number } {
  const { timetable } = useSettings();
  const [minute, setMinute] = useState(currentMinute);
  const state = speedLimitAt({ ...TIMETABLE_ALONE, timetable }, minute);
  useEffect(() => {
    if (timetable.length === 0) return;
    const look = () => setMinute(currentMinute());
    const timer = state.until < Infinity ? setTimeout(look, state.until - Date.now()) : undefined;
    // A timer is late after the machine has slept, so any sign of life looks at the clock too.
    const stopFollowing = useSummary.subscribe(look);
    const soon = setTimeout(look);
    window.addEventListener('focus', look);
    return () => {
      clearTimeout(timer);
      clearTimeout(soon);
      stopFollowing();
      window.removeEventListener('focus', look);
    };
  }, [timetable, state.until]);
  return state;
}

function currentMinute(): number {
  return Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
}
