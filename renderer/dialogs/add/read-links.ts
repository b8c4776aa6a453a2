import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { KnownLink, ReadRequest } from '../../../shared/api/links.ts';
import { call } from '../../bridge/call.ts';
import { lastPartOf } from './lines.ts';
import type { Refusal } from './rejected-lines.tsx';

/** `file` is the name of the list, for a link that was not typed. */
export interface LinkEntry {
  item: DownloadItem;
  line: number;
  file?: string;
}

/** The links of the text box and of every attached list. */
export interface ReadLinks {
  entries: LinkEntry[];
  problems: Refusal[];
  notes: string[];
}

export async function readLinks(
  { text, files }: { text: string; files: string[] },
  options: Omit<ReadRequest, 'from'>,
): Promise<ReadLinks> {
  const read: ReadLinks = { entries: [], problems: [], notes: [] };
  const sources = [...(text.trim() ? [{ text }] : []), ...files.map((path) => ({ path }))];
  for (const from of sources) {
    const file = 'path' in from ? lastPartOf(from.path) : undefined;
    const { items, lines, problems, notes } = await call('links.read', { from, ...options });
    items.forEach((item, index) => read.entries.push({ item, line: lines[index] ?? 0, file }));
    for (const { line, source, error } of problems) {
      read.problems.push({ file, line, text: source, reason: error.message });
    }
    for (const { message } of notes) read.notes.push(message);
  }
  return read;
}

/** Those that are already in the list or have been downloaded. */
export async function findKnown(
  entries: LinkEntry[],
): Promise<Map<LinkEntry | undefined, KnownLink>> {
  const known = await call('links.known', { urls: entries.map(({ item }) => item.url) });
  return new Map(known.map((link) => [entries[link.index], link]));
}
