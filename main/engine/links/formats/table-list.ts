import { checksumAlgorithmNamed, parseChecksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { linksInProse } from '../prose-links.ts';
import { isComment, isLink, requireLink, resemblesLink, unwrapped } from '../link-text.ts';
import type { FileDetails, ListBuilder } from '../list-builder.ts';
import { unguarded } from '../../../base/text/spreadsheet-text.ts';
import { headingKey, isLinkHeading } from './table-layout.ts';
import { forEachRow } from './table-rows.ts';

interface Columns {
  /** Empty where the table has no header row. */
  headings: string[];
  link: number;
}

function isMeantAsLink(cell: string): boolean {
  return (
    isLink(unwrapped(cell)) ||
    /[("]https?:\/\//i.test(cell) ||
    (resemblesLink(cell) && !/\s/.test(cell))
  );
}

function readRow(cells: string[], { headings, link }: Columns): [string[], FileDetails?] {
  if (headings.length > 0 && cells.slice(headings.length).some(Boolean))
    throw new SluiceError('invalid-input', msg('links.extra-cells'));
  const cell = unwrapped(cells[link] ?? '');
  // A cell may hold a Markdown link or a HYPERLINK formula.
  const links = [requireLink(isLink(cell) ? cell : (linksInProse(cell)[0] ?? cell))];
  const details: FileDetails = {};
  for (const [index, heading] of headings.entries()) {
    const value = unguarded(cells[index] ?? '');
    if (value === '') continue;
    if (/^(?:name|file|filename|out|saveas)$/.test(heading) && index !== link) details.name = value;
    else if (/^(?:dir|directory|folder)$/.test(heading)) details.dir = value;
    else if (/^mirrors?\d*$/.test(heading)) links.push(...value.split(/\s+/).map(requireLink));
    else if (heading === 'checksum') details.checksum = parseChecksum(value);
    else {
      const algorithm = checksumAlgorithmNamed(heading.replace(/(?:check)?sum$|hash$/, ''));
      if (algorithm) details.checksum = parseChecksum(`${algorithm}=${value}`);
    }
  }
  if (/\p{Cc}/u.test(`${details.name}${details.dir}`))
    throw new SluiceError('invalid-name', msg('links.control-in-name'));
  return [links, details];
}

/** Reads CSV and its kin. The link column is told by its heading, or else by its content. */
export async function readTable(text: string, delimiter: string, builder: ListBuilder) {
  let columns: Columns | undefined;
  const above: { line: number; cells: string[] }[] = [];

  function findColumns(cells: string[]): Columns {
    const isFull = (row: string[]): boolean => row.filter(Boolean).length > 1;
    const header =
      above.findLast((row) => row.cells.some(isLinkHeading)) ??
      above.findLast((row) => isFull(row.cells));
    for (const row of above) {
      const shown = row.cells.filter(Boolean).join(' ');
      if (header && row.line > header.line) void builder.add(row.line, [shown]);
      else if (row !== header) builder.noteTitle(row.line, shown);
    }
    const headed = header?.cells.findIndex(isLinkHeading) ?? -1;
    const link = headed >= 0 ? headed : cells.findIndex((cell) => isLink(unwrapped(cell)));
    return { headings: header?.cells.map(headingKey) ?? [], link: Math.max(0, link) };
  }

  await forEachRow(text, delimiter, builder, (cells, line) => {
    if (!columns && !cells.some(isMeantAsLink)) {
      above.push({ line, cells });
      return undefined;
    }
    const known = (columns ??= findColumns(cells));
    const linkCell = cells[known.link] ?? '';
    // Joined exports repeat their header.
    if (isLinkHeading(linkCell) || isComment(linkCell)) return undefined;
    const row = builder.attempt(line, linkCell || cells.join(' '), () => readRow(cells, known));
    return row && builder.add(line, ...row);
  });
  if (!columns) findColumns([]);
}
