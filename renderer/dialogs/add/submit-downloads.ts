import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { DocumentSource } from '../../../shared/api/links.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { call } from '../../bridge/call.ts';
import { t } from '../../text/translate.ts';
import type { DownloadDraft } from './download-draft.ts';
import { filledLines } from './lines.ts';
import { findKnown, readLinks } from './read-links.ts';
import type { Rejections } from './rejected-lines.tsx';
import { toSubmission } from './submission-fields.tsx';

export async function submitDownloads(draft: DownloadDraft): Promise<Rejections> {
  const { access, connections, maxHeight } = draft;
  const typedChecksum = draft.checksum.trim();
  const checksums = checksumFileOf(typedChecksum);
  const checksum = typedChecksum && !checksums ? parseChecksum(typedChecksum) : undefined;
  const patterns = draft.expandsPatterns;
  const read = await readLinks(draft, { patterns, followMetalinks: true, checksums, access });
  const isSingle = read.entries.length + read.problems.length === 1;
  if (checksum && !isSingle) throw new Error(t('add.download.checksumNeedsOneLink'));

  const known = draft.skipsKnown ? await findKnown(read.entries) : undefined;
  const entries = read.entries.filter((_, index) => !known?.has(index));
  const withOwnChoices = (item: DownloadItem): DownloadItem => ({
    ...item,
    name: draft.name.trim() || item.name,
    mirrors: [...(item.mirrors ?? []), ...filledLines(draft.mirrors).map(({ text }) => text)],
    checksum: checksum ?? item.checksum,
  });
  const items = entries
    .map(({ item }) => (isSingle ? withOwnChoices(item) : item))
    .map((item) => (maxHeight ? { ...item, maxHeight } : item));
  const request = { ...toSubmission(draft.submission), ...access, connections, items };
  const { ids, rejected } = await call('downloads.add', { ...request, dir: draft.dir?.trim() });

  const refused = rejected.map(({ index, source, error }) => {
    const { file, line = 0 } = entries[index] ?? {};
    return { file, line, text: source, reason: error.message };
  });
  const refusals = [...read.problems, ...refused].sort(
    (a, b) => (a.file ?? '').localeCompare(b.file ?? '') || a.line - b.line,
  );
  return { refusals, addedCount: ids.length };
}

function checksumFileOf(typed: string): DocumentSource | undefined {
  if (/^https?:\/\//i.test(typed)) return { url: typed };
  return /^(?:[/\\]|[a-z]:[/\\])/i.test(typed) ? { path: typed } : undefined;
}
