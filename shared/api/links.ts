import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';
import { EXPORT_FORMATS, MAX_FOLDER_DEPTH } from '../link-forms.ts';
import type { Message } from '../messages/message.ts';
import type { TaskState } from '../task.ts';
import { accessSchema, type DownloadItem } from './downloads.ts';
import { takes } from './method.ts';
import { selectionSchema } from './tasks.ts';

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
  from: z.union([
    documentSchema,
    /** Links one by one, as a command's operands are. `#1` in the name is a pattern's value. */
    z.strictObject({ links: z.array(z.string()), name: z.string().optional() }),
  ]),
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
  notes: { line: number; message: string; template: Message }[];
}

export interface KnownLink {
  /** Its place in the request. */
  index: number;
  state: Exclude<TaskState, 'failed' | 'cancelled'>;
  /** Null when only the history remembers it. */
  taskId: number | null;
  path: string | null;
  /** A command left it unfinished, and the next command for this link takes it up. */
  isResumable: boolean;
}

const grabSchema = z.strictObject({
  url: z.string(),
  /** How many levels of a folder index's subfolders are read too. */
  depth: z.int().min(0).max(MAX_FOLDER_DEPTH).optional(),
  access: accessSchema.optional(),
  /** Any text of the caller's choice, for `links.stopGrab`. */
  ticket: z.string().optional(),
});
export type GrabRequest = z.infer<typeof grabSchema>;

export interface FoundLink {
  /** Ready for `downloads.add`. Its `dir` is the subfolder that it was found in. */
  item: DownloadItem;
  /** As far as the link tells. */
  name: string;
  /** What the page calls it. */
  label: string;
  /** It looks like another page or a folder rather than a file. */
  isPage: boolean;
}

export interface Grabbed {
  /** In the order of the page, each once. */
  links: FoundLink[];
  /** Subfolders that could not be read. */
  unread: { source: string; error: ErrorInfo }[];
}

const exportSchema = z.strictObject({ selection: selectionSchema, format: z.enum(EXPORT_FORMATS) });
export type ExportRequest = z.infer<typeof exportSchema>;

export const linkMethods = {
  /** Reads plain text, aria2's input format, CSV or Metalink. It adds no task. */
  'links.read': takes(readSchema).returns<LinkList>(),
  /** Those of the links that are already in the queue, or have been downloaded. */
  'links.known': takes(z.strictObject({ urls: z.array(z.string()) })).returns<KnownLink[]>(),
  /** Finds the links on a web page or in a folder index. It adds no task. */
  'links.grab': takes(grabSchema).returns<Grabbed>(),
  'links.stopGrab': takes(z.strictObject({ ticket: z.string() })).returns(),
  /** The selection's downloads as text that `links.read` takes back. It holds no credentials. */
  'links.export': takes(exportSchema).returns<{ text: string; count: number }>(),
  /** The same into a new file. A name that is taken gets a number. */
  'links.exportToFile': takes(exportSchema.extend({ dir: z.string(), name: z.string() })).returns<{
    path: string;
    count: number;
  }>(),
};
