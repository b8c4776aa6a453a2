import { z } from 'zod';
import type { Checksum } from '../checksum.ts';
import { connectionsSchema } from '../settings.ts';
import { accessSchema } from './downloads.ts';
import { idSchema, takes } from './method.ts';

const editSchema = z.strictObject({
  /** The link, then its mirrors. A partial file continues once they prove to be the same file. */
  urls: z.array(z.string()).min(1).max(101).optional(),
  /** Another folder, created if it is missing. A partial file moves there. */
  dir: z.string().optional(),
  name: z.string().optional(),
  connections: connectionsSchema.optional(),
  /** As `ALGO=HEX`; null takes it away. */
  checksum: z.string().nullable().optional(),
  /** Stands in for the headers, login and proxy that the task had. */
  access: accessSchema.optional(),
});
export type DownloadEdit = z.infer<typeof editSchema>;

/** What a download was asked to do. It holds no secrets. */
export interface DownloadDescription {
  urls: string[];
  /** Null where the server names the file. */
  name: string | null;
  connections: number | null;
  /** The one that was typed, or else the one that the server sent. */
  checksum: Checksum | null;
}

/** What a server says about a link. Null is not known. */
export interface LinkFacts {
  name: string;
  size: number | null;
  resumable: boolean | null;
  mediaType: string | null;
}

export const downloadEditMethods = {
  /** For any download that is not done. One that is running goes on with the change. */
  'downloads.edit': takes(z.strictObject({ id: idSchema, changes: editSchema })).returns(),
  /** Null for a task of another kind. */
  'downloads.describe': takes(
    z.strictObject({ id: idSchema }),
  ).returns<DownloadDescription | null>(),
  /** Adds a task anew, with the links and choices of an earlier one of any kind but sync. */
  'downloads.repeat': takes(z.strictObject({ id: idSchema })).returns<{ id: number }>(),
  /** Sends only HEAD, so it cannot use up a link that works once. A later call ends an earlier. */
  'downloads.probe': takes(
    z.strictObject({ url: z.string(), access: accessSchema.optional() }),
  ).returns<LinkFacts>(),
};
