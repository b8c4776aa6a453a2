import { z } from 'zod';
import { CHECKSUM_ALGORITHMS } from '../checksum.ts';
import { connectionsSchema } from '../settings.ts';
import { takes } from './method.ts';
import { submissionSchema, type Added } from './submission.ts';

const checksumSchema = z.strictObject({ algorithm: z.enum(CHECKSUM_ALGORITHMS), hex: z.string() });
const headersSchema = z.array(z.tuple([z.string(), z.string()])).max(100);

/** How servers are approached. */
export const accessSchema = z.strictObject({
  headers: headersSchema.optional(),
  proxy: z.string().optional(),
});
export type AccessRequest = z.infer<typeof accessSchema>;

const downloadItemSchema = z.strictObject({
  url: z.string(),
  /** The file's name, in place of the one that the server gives. */
  name: z.string().optional(),
  /** A folder for this item alone; a relative one lies inside the request's folder. */
  dir: z.string().optional(),
  /** Other links to the same file. */
  mirrors: z.array(z.string()).max(100).optional(),
  checksum: checksumSchema.optional(),
  /** `file` saves a video playlist as it is; `hls` assembles one whatever its link looks like. */
  as: z.enum(['file', 'hls']).optional(),
  /** Of a playlist's variants, the best that is no taller than this. */
  maxHeight: z.int().positive().optional(),
  /** The size that the file must have. */
  size: z.int().min(0).optional(),
  /** Lower-case hashes of consecutive pieces; only a piece that fails is fetched again. */
  pieces: z
    .strictObject({
      algorithm: z.enum(CHECKSUM_ALGORITHMS),
      length: z.int().positive(),
      hashes: z.array(z.string()),
    })
    .optional(),
  headers: headersSchema.optional(),
});
export type DownloadItem = z.infer<typeof downloadItemSchema>;

const downloadRequestSchema = submissionSchema.extend({
  items: z.array(downloadItemSchema),
  /** An absolute path, created if it is missing. Default: the download folder of the settings. */
  dir: z.string().optional(),
  connections: connectionsSchema.optional(),
  ...accessSchema.shape,
});
export type DownloadRequest = z.infer<typeof downloadRequestSchema>;

export const downloadMethods = {
  'downloads.add': takes(downloadRequestSchema).returns<Added>(),
};
