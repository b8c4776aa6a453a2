import { z } from 'zod';
import { problem } from '../validation.ts';
import { msg } from '../messages/message.ts';
import { WEEKDAYS } from '../week.ts';

export const MAX_PERIODS = 50;
const MAX_CATEGORIES = 100;

const timeSchema = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, problem(msg('settings.badTime')));

export const periodSchema = z.strictObject({
  days: z.array(z.enum(WEEKDAYS)).min(1).max(WEEKDAYS.length),
  from: timeSchema,
  to: timeSchema,
});

const extensionSchema = z
  .string()
  .max(30)
  .regex(/^[^\s./\\*]+(\.[^\s./\\*]+)*$/, problem(msg('settings.badExtension')));
const hostSchema = z
  .string()
  .max(253)
  .regex(/^[\w-]+(\.[\w-]+)*$/, problem(msg('settings.badHost')));

const categorySchema = z
  .strictObject({
    name: z.string().min(1).max(100),
    /** A relative one lies in the download folder. */
    folder: z
      .string()
      .min(1)
      .max(4096)
      .refine((folder) => !folder.includes('\0'), problem(msg('settings.badFolder'))),
    /** A file must have one of these types, if any are given, and likewise one of the hosts. */
    extensions: z.array(extensionSchema).max(200),
    /** Each includes its subdomains. */
    hosts: z.array(hostSchema).max(200),
  })
  .refine(
    ({ extensions, hosts }) => extensions.length + hosts.length > 0,
    problem(msg('settings.emptyCategory')),
  );
export type Category = z.infer<typeof categorySchema>;

const timetableRowSchema = periodSchema.extend({ speedLimit: z.number().min(1) });
export type TimetableRow = z.infer<typeof timetableRowSchema>;

export const organiseShape = {
  categories: z.array(categorySchema).max(MAX_CATEGORIES),
  timetable: z.array(timetableRowSchema).max(MAX_PERIODS),
  slowMode: z.boolean(),
  slowSpeedLimit: z.number().min(1),
};
