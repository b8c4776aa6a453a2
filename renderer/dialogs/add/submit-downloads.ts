import type { DownloadItem } from '../../../shared/api/downloads.ts';
import type { DocumentSource } from '../../../shared/api/links.ts';
import { parseChecksum } from '../../../shared/checksum.ts';
import { isMetalinkName } from '../../../shared/link-forms.ts';
import { call } from '../../bridge/call.ts';
import { t } from '../../text/translate.ts';
import { isTicked, tickKey, type DownloadDraft } from './download-draft.ts';
import { filledLines } from './lines.ts';
import { findKnown, readLinks, type ReadLinks } from './read-links.ts';
import type { Rejections } from './rejected-lines.tsx';
import { toSubmission } from './submission-fields.tsx';

export async function submitDownloads(draft: DownloadDraft): Promise<Rejections> {
  const { access, connections, maxHeight } = draft;
  const typedChecksum = draft.checksum.trim();
  const checksums = checksumFileOf(typedChecksum);
  const checksum = typedChecksum && !checksums ? parseChecksum(typedChecksum) : undefined;
  const patterns = draft.expandsPatterns;
  const all = await readLinks(draft, { patterns, followMetalinks: true, checksums, access });
  const isSingle = all.entries.length + all.problems.length === 1;
  if (checksum && !isSingle) throw new Error(t('add.download.checksumNeedsOneLink'));

  const read = await onlyTicked(all, draft);
  const { entries } = read;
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

async function onlyTicked(all: ReadLinks, draft: DownloadDraft): Promise<ReadLinks> {
  const known = draft.skipsKnown ? await findKnown(all.entries) : undefined;
  // The tick boxes are those of the preview, which does not follow Metalinks or read checksums.
  const shown =
    draft.ticks.size > 0
      ? (await readLinks(draft, { patterns: draft.expandsPatterns })).entries
      : [];
  // A single link has no tick box.
  const choices = shown.length > 1 ? draft : { ...draft, ticks: new Map<string, boolean>() };
  const unticked = shown.filter((entry) => choices.ticks.get(tickKey(entry)) === false);
  if (unticked.length > 0 && unticked.length === shown.length)
    throw new Error(t('links.grab.nonePicked'));

  const lineOf = ({ file, line }: { file?: string; line: number }) => `${line} ${file}`;
  const urls = new Set(unticked.map(({ item }) => item.url));
  const metalinks = new Set(unticked.filter(({ item }) => isMetalinkName(item.url)).map(lineOf));
  return {
    ...all,
    entries: all.entries.filter(
      (entry) => !metalinks.has(lineOf(entry)) && isTicked(choices, entry, !!known?.has(entry)),
    ),
    problems: all.problems.filter((one) => !metalinks.has(lineOf(one)) && !urls.has(one.text)),
  };
}

function checksumFileOf(typed: string): DocumentSource | undefined {
  if (/^https?:\/\//i.test(typed)) return { url: typed };
  return /^(?:[/\\]|[a-z]:[/\\])/i.test(typed) ? { path: typed } : undefined;
}
