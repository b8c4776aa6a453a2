import { noParams, takes } from './method.ts';

export const organiseMethods = {
  /** Applies the timetable and the queues' hours at once, for when the machine has slept. */
  'queue.checkClock': takes(noParams).returns(),
};
