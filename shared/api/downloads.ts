import { z } from 'zod';
import { CHECKSUM_ALGORITHMS } from '../checksum.ts';
import { connectionsSchema } from '../settings.ts';
import { clientCertificateSchema, loginSchema } from './access.ts';
import { takes } from './method.ts';
import { submissionSchema, type Added } from './submission.ts';

const checksumSchema = z.strictObject({ algorithm: z.enum(CHECKSUM_ALGORITHMS), hex: z.string() });
const headersSchema = z.array(z.tuple([z.string(), z.string()])).max(100);

/** What a command's own environment says, which the engine's may not. */
const environmentSchema = z.strictObject({
  httpProxy: z.string().optional(),
  httpsProxy: z.string().optional(),
  noProxy: z.string().optional(),
  /** Absolute paths. */
  netrcFile: z.string().optional(),
  caFile: z.string().optional(),
});
export type Environment = z.infer<typeof environmentSchema>;

/** How servers are approached. */
export const accessSchema = z.strictObject({
  /** Also `Referer`, `User-Agent` and `Cookie`. */
  headers: headersSchema.optional(),
  login: loginSchema.optional(),
  /** The text of a `cookies.txt`. */
  cookies: z.string().optional(),
  /** A proxy's address, or `direct`. */
  proxy: z.string().optional(),
  /** The absolute path of certificates to trust besides the system's. */
  caFile: z.string().optional(),
  clientCertificate: clientCertificateSchema.optional(),
  environment: environmentSchema.optional(),
  /** Uses only the logins that come with the request: none that is saved, and no .netrc. */
  anonymous: z.boolean().optional(),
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
  /** `file` saves a playlist or a web page as it is; `hls` assembles a video from any link. */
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
  /** A page on another origin chose the link, so the request's login and headers are not for it. */
  foreign: z.boolean().optional(),
});
export type DownloadItem = z.infer<typeof downloadItemSchema>;

const downloadRequestSchema = submissionSchema.extend({
  items: z.array(downloadItemSchema),
  /** An absolute path, created if it is missing. Default: the download folder of the settings. */
  dir: z.string().optional(),
  connections: connectionsSchema.optional(),
  /** Bytes a second. A download that stays at or below this fails with `too-slow`. 0 is off. */
  lowestSpeed: z.int().min(0).optional(),
  /** An item takes over the partial file of a failed download with its link and destination. */
  resumeFailed: z.boolean().optional(),
  ...accessSchema.shape,
});
export type DownloadRequest = z.infer<typeof downloadRequestSchema>;

export const downloadMethods = {
  'downloads.add': takes(downloadRequestSchema).returns<Added>(),
};
