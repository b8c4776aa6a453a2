import { z } from 'zod';
import { CHECKSUM_ALGORITHMS } from '../checksum.ts';
import { connectionsSchema } from '../settings.ts';
import { takes } from './method.ts';
import { submissionSchema, type Added } from './submission.ts';

const checksumSchema = z.strictObject({ algorithm: z.enum(CHECKSUM_ALGORITHMS), hex: z.string() });
const headersSchema = z.array(z.tuple([z.string(), z.string()])).max(100);

const downloadItemSchema = z.strictObject({
  url: z.string(),
  /** The file's name, in place of the one that the server gives. */
  name: z.string().optional(),
  /** A folder for this item alone; a relative one lies inside the request's folder. */
  dir: z.string().optional(),
  /** Other links to the same file. */
  mirrors: z.array(z.string()).max(100).optional(),
  checksum: checksumSchema.optional(),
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
  headers: headersSchema.optional(),
  proxy: z.string().optional(),
});
export type DownloadRequest = z.infer<typeof downloadRequestSchema>;

export const downloadMethods = {
  'downloads.add': takes(downloadRequestSchema).returns<Added>(),
};
