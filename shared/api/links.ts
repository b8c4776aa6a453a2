import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';
import type { TaskState } from '../task.ts';
import { accessSchema, type DownloadItem } from './downloads.ts';
import { takes } from './method.ts';

/** Where a list or a file of checksums comes from. Its format is told by its content. */
const documentSchema = z.union([
  z.strictObject({ text: z.string() }),
  /** A file's bytes, in any encoding. Only the ending of the name matters. */
  z.strictObject({ base64: z.string(), name: z.string().optional() }),
  z.strictObject({ path: z.string() }),
  z.strictObject({ url: z.string() }),
]);
export type DocumentSource = z.infer<typeof documentSchema>;

const readSchema = z.strictObject({
  from: documentSchema,
  /** False takes `[1-9]` and `{a,b}` in a link as they are. */
  patterns: z.boolean().optional(),
  /** Fetches each link to a `.meta4` or `.metalink` file, and lists the files that it describes. */
  followMetalinks: z.boolean().optional(),
  /** A file such as `SHA256SUMS`. A link that it has no checksum for becomes a problem. */
  checksums: documentSchema.optional(),
  /** For whatever has to be fetched. */
  access: accessSchema.optional(),
});
export type ReadRequest = z.infer<typeof readSchema>;

export interface LineProblem {
  /** Counted from 1. */
  line: number;
  /** What the line said, without credentials. */
  source: string;
  error: ErrorInfo;
}

export interface LinkList {
  format: 'text' | 'table' | 'metalink';
  /** Ready for `downloads.add`. */
  items: DownloadItem[];
  /** The line of each item. */
  lines: number[];
  /** Entries that gave no item. */
  problems: LineProblem[];
  /** What was passed over without harm, such as a title row. */
  notes: { line: number; message: string }[];
}

export interface KnownLink {
  /** Its place in the request. */
  index: number;
  state: Exclude<TaskState, 'failed' | 'cancelled'>;
  /** Null when only the history remembers it. */
  taskId: number | null;
  path: string | null;
}

export const linkMethods = {
  /** Reads plain text, aria2's input format, CSV or Metalink. It adds no task. */
  'links.read': takes(readSchema).returns<LinkList>(),
  /** Those of the links that are already in the queue, or have been downloaded. */
  'links.known': takes(z.strictObject({ urls: z.array(z.string()) })).returns<KnownLink[]>(),
};

export type LinkEvents = object;
