import { z } from 'zod';
import { stallTimeoutSchema } from '../settings.ts';
import { accessSchema } from './downloads.ts';
import { takes } from './method.ts';

const versionSchema = z.strictObject({
  size: z.int().min(0).nullable(),
  etag: z.string().nullable(),
  lastModified: z.string().nullable(),
  mediaType: z.string().nullable(),
});
export type StreamVersion = z.infer<typeof versionSchema>;

const openSchema = z.strictObject({
  url: z.string(),
  access: accessSchema.optional(),
  /** Takes a web page or a playlist as it is. */
  as: z.literal('file').optional(),
  stallTimeoutMs: stallTimeoutSchema.optional(),
  /** Where to go on, if the server still has this version and can send a range of it. */
  resume: z.strictObject({ at: z.int().positive(), version: versionSchema }).optional(),
});
export type OpenStreamRequest = z.infer<typeof openSchema>;

export interface OpenedStream {
  id: string;
  /** The position of the first byte: where `resume` asked, or else 0. */
  start: number;
  version: StreamVersion;
}

const idSchema = z.strictObject({ id: z.string() });

/**
 * A download that goes to the caller instead of a file, so it is no task. The caller holds all that
 * is needed to continue it, and can do so even after another process has taken over the engine.
 */
export const downloadStreamMethods = {
  'downloads.openStream': takes(openSchema).returns<OpenedStream>(),
  /** The next bytes in Base64, or null at the end of the answer. One call at a time. */
  'downloads.readStream': takes(idSchema).returns<string | null>(),
  'downloads.closeStream': takes(idSchema).returns(),
};
