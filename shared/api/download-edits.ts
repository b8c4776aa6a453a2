import { z } from 'zod';
import type { Checksum } from '../checksum.ts';
import type { ErrorInfo } from '../errors.ts';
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
  /** Saves whatever the link returns, even a web page. */
  as: z.literal('file').optional(),
  /** Bytes a second; 0 is off. */
  lowestSpeed: z.int().min(0).optional(),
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
  /** Bytes a second, if one was set. */
  lowestSpeed?: number | undefined;
}

/** What a server says about a link. Null is not known. */
export interface LinkFacts {
  name: string;
  size: number | null;
  resumable: boolean | null;
  mediaType: string | null;
  /** The link may work only once, so its server was not asked. */
  skipped?: true;
}

export type LinkProbe =
  | { outcome: 'found'; facts: LinkFacts }
  /** The link may work only once, so its server was not asked. */
  | { outcome: 'skipped'; name: string }
  | { outcome: 'failed'; name: string; error: ErrorInfo };

const probeManySchema = z.strictObject({
  urls: z.array(z.string()).max(200),
  access: accessSchema.optional(),
  /** Any text of the caller's choice, for `downloads.stopProbes`. */
  ticket: z.string().optional(),
  /** Also asks about links that may work only once. Set it only when the user has agreed. */
  force: z.boolean().optional(),
});
export type ProbeManyRequest = z.infer<typeof probeManySchema>;

export const downloadEditMethods = {
  /** For any download that is not done. One that is running goes on with the change. */
  'downloads.edit': takes(z.strictObject({ id: idSchema, changes: editSchema })).returns(),
  /** Null for a task of another kind. */
  'downloads.describe': takes(
    z.strictObject({ id: idSchema }),
  ).returns<DownloadDescription | null>(),
  /** Adds a task anew, with the links and choices of an earlier one of any kind but sync. */
  'downloads.repeat': takes(z.strictObject({ id: idSchema })).returns<{ id: number }>(),
  /** Sends only HEAD. A later call ends an earlier one. */
  'downloads.probe': takes(
    z.strictObject({
      url: z.string(),
      access: accessSchema.optional(),
      /** Some servers spend a one-time link on a HEAD. */
      skipSingleUse: z.boolean().optional(),
    }),
  ).returns<LinkFacts>(),
  /** One answer for each link, in order. All calls together send a few HEAD requests at a time. */
  'downloads.probeMany': takes(probeManySchema).returns<LinkProbe[]>(),
  /** Rejects the calls that gave this ticket. */
  'downloads.stopProbes': takes(z.strictObject({ ticket: z.string() })).returns(),
};
