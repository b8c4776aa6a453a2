import type { Settings } from '../../../../shared/settings.ts';

export const organiseDefaults = {
  categories: [],
  timetable: [],
  slowMode: false,
  slowSpeedLimit: 256 * 1024,
} satisfies Partial<Settings>;
