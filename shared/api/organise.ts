import { z } from 'zod';
import { noParams, takes } from './method.ts';

const systemStateSchema = z.strictObject({ isOnBattery: z.boolean(), isMetered: z.boolean() });
export type SystemState = z.infer<typeof systemStateSchema>;

export const organiseMethods = {
  /** For `pauseOnBattery` and `pauseOnMetered`. A report expires after two minutes. */
  'queue.reportSystemState': takes(systemStateSchema).returns(),
  /** Applies the timetable and the queues' hours at once, for when the machine has slept. */
  'queue.checkClock': takes(noParams).returns(),
};
