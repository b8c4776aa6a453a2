import { z } from 'zod';
import { WEEKDAYS } from '../week.ts';

export const MAX_PERIODS = 50;
const MAX_CATEGORIES = 100;

const timeSchema = z
  .string()
  .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Write a time as HH:MM, from 00:00 to 23:59');

export const periodSchema = z.strictObject({
  days: z.array(z.enum(WEEKDAYS)).min(1).max(WEEKDAYS.length),
  from: timeSchema,
  to: timeSchema,
});

const extensionSchema = z
  .string()
  .max(30)
  .regex(/^[^\s./\\*]+(\.[^\s./\\*]+)*$/, 'Write a file type without its dot, like zip or tar.gz');
const hostSchema = z
  .string()
  .max(253)
  .regex(/^[\w-]+(\.[\w-]+)*$/, 'Write a server by its name alone, like example.org');

const categorySchema = z
  .strictObject({
    name: z.string().min(1).max(100),
    /** A relative one lies in the download folder. */
    folder: z
      .string()
      .min(1)
      .max(4096)
      .refine((folder) => !folder.includes('\0'), 'A folder cannot have this name'),
    /** A file must have one of these types, if any are given, and likewise one of the hosts. */
    extensions: z.array(extensionSchema).max(200),
    /** Each includes its subdomains. */
    hosts: z.array(hostSchema).max(200),
  })
  .refine(
    ({ extensions, hosts }) => extensions.length + hosts.length > 0,
    'A category needs a file type or a server',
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
