import type { NamedQueue, Settings } from './settings.ts';
import { covers, minuteOfWeek, nextChange } from './week.ts';

type SpeedSettings = Pick<Settings, 'speedLimit' | 'slowMode' | 'slowSpeedLimit' | 'timetable'>;

/** 0 is no limit. */
function lowest(limits: number[]): number {
  const set = limits.filter((limit) => limit > 0);
  return set.length > 0 ? Math.min(...set) : 0;
}

export function timetableLimit(timetable: Settings['timetable'], weekMinute: number): number {
  return lowest(timetable.filter((row) => covers(row, weekMinute)).map((row) => row.speedLimit));
}

/** The lowest of the total limit, slow mode and the timetable, and when that next changes. */
export function speedLimitAt(
  { speedLimit, slowMode, slowSpeedLimit, timetable }: SpeedSettings,
  at: number,
): { limit: number; until: number } {
  const limitAt = (weekMinute: number) =>
    lowest([speedLimit, slowMode ? slowSpeedLimit : 0, timetableLimit(timetable, weekMinute)]);
  return { limit: limitAt(minuteOfWeek(at)), until: nextChange(timetable, limitAt, at) };
}

/** A queue without hours is always open. */
export function queueHoursAt(
  { hours = [] }: Pick<NamedQueue, 'hours'>,
  at: number,
): { isOpen: boolean; until: number } {
  const isOpenAt = (weekMinute: number) =>
    hours.length === 0 || hours.some((period) => covers(period, weekMinute));
  return { isOpen: isOpenAt(minuteOfWeek(at)), until: nextChange(hours, isOpenAt, at) };
}
