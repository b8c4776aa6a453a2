import type { DownloadItem } from '../../shared/api/downloads.ts';
import { withoutCredentials } from '../../shared/redact.ts';
import { LIST_WRITERS } from '../base/text/list-writers.ts';
import { EXIT, type ExitStatus } from './exit-status.ts';
import type { GatheredLinks } from './link-list.ts';
import { printOutcomes, type ReportOptions } from './output/outcome.ts';
import { printable, printableJson } from './output/printable.ts';
import { stdout, warn } from './output/streams.ts';

function jsonLine({ url, mirrors, name, dir, checksum, size }: DownloadItem, line?: number) {
  const links = { source: withoutCredentials(url), mirrors: mirrors?.map(withoutCredentials) };
  return `${printableJson({ ...links, name, dir, checksum, size, line })}\n`;
}

/** Prints what would be downloaded, as a list that `sluice get -i` reads. */
export function previewLinks(links: GatheredLinks, options: ReportOptions): ExitStatus {
  const { items, lines, problems, notes } = links;
  if (!options.quiet) notes.forEach(warn);
  const entries = items.map((item, index) =>
    options.json
      ? jsonLine(item, lines[index])
      : LIST_WRITERS.aria2.write(item).replace(/[^\t\n]+/g, printable),
  );
  stdout.write(entries.join(''));
  const refused = { id: null, state: 'failed', path: null, bytes: 0, totalBytes: null } as const;
  printOutcomes(
    problems.map((problem) => ({ ...refused, ...problem })),
    options,
  );
  return problems.length > 0 ? EXIT.failed : EXIT.done;
}
