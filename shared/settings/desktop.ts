import { z } from 'zod';
import { CLOSE_ACTIONS, COUNTDOWN_BOUNDS, NOTIFICATION_LEVELS } from '../desktop/behaviour.ts';

export const desktopShape = {
  /** What closing the window does. `automatic` depends on whether there is a tray. */
  onClose: z.enum(CLOSE_ACTIONS),
  notifications: z.enum(NOTIFICATION_LEVELS),
  keepAwake: z.boolean(),
  /** These two apply while the app runs, since it is the app that asks the system. */
  pauseOnBattery: z.boolean(),
  pauseOnMetered: z.boolean(),
  watchClipboard: z.boolean(),
  /** The time to cancel a quit, sleep or shutdown after the last task. */
  countdownSeconds: z.int().min(COUNTDOWN_BOUNDS.min).max(COUNTDOWN_BOUNDS.max),
};
