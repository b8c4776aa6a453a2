import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { ExportFormat } from '../../../shared/link-forms.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { escapePatterns } from './link-patterns.ts';
import { guarded } from './spreadsheet-text.ts';

/** A download as an export shows it. Headers are never written, since any may be a secret. */
export interface ListEntry extends Pick<
  DownloadItem,
  'url' | 'mirrors' | 'name' | 'dir' | 'checksum'
> {
  outcome?: { state: string; bytes: number; path: string | null; error: string | undefined };
}

const CSV_HEADER = 'url,name,folder,checksum,mirrors,state,bytes,path,error';

function linkText(link: string): string {
  return escapePatterns(withoutCredentials(link)).replace(/[\s"\p{Cc}]/gu, encodeURIComponent);
}

function checksumText({ checksum }: ListEntry): string | undefined {
  return checksum && `${checksum.algorithm.replace('sha', 'sha-')}=${checksum.hex}`;
}

function aria2Entry(entry: ListEntry): string {
  const links = [entry.url, ...(entry.mirrors ?? [])].map(linkText).join('\t');
  const options = Object.entries({ dir: entry.dir, out: entry.name, checksum: checksumText(entry) })
    // A line break in a name would start an option of its own.
    .map(
      ([option, value]) => value && `  ${option}=${value.replace(/[\p{Cc}\u2028\u2029]/gu, '_')}\n`,
    );
  return `${links}\n${options.join('')}`;
}

function csvCell(value: string | number | null | undefined): string {
  if (typeof value === 'number') return String(value);
  const text = guarded(value ?? '');
  // A spreadsheet in another locale may split at semicolons or tabs.
  return /[",;|\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvRow(entry: ListEntry): string {
  const { url, name, dir, mirrors = [], outcome } = entry;
  const cells = [linkText(url), name, dir, checksumText(entry), mirrors.map(linkText).join(' ')];
  const facts = [outcome?.state, outcome?.bytes, outcome?.path, outcome?.error];
  return `${[...cells, ...facts].map(csvCell).join(',')}\r\n`;
}

export const LIST_WRITERS: Record<
  ExportFormat,
  { head: string; write: (entry: ListEntry) => string }
> = {
  links: { head: '', write: ({ url }) => `${linkText(url)}\n` },
  aria2: { head: '', write: aria2Entry },
  // Without the mark, Excel reads UTF-8 in the system's code page.
  csv: { head: `\ufeff${CSV_HEADER}\r\n`, write: csvRow },
};
