import { isComment, isLink, trimmed, unwrapped } from '../link-text.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 64 << 10;
const SAMPLE_LINES = 50;
/** A title may mention a link, but does not start with one. */
const LINK_CELL = /(?:^|[,;\t|])\W{0,40}[a-z][a-z\d]{1,7}:\/\//i;

/** Lower case, without spaces or punctuation. */
export function headingKey(cell: string): string {
  return cell.toLowerCase().replace(/[^a-z\d]/g, '');
}

export function isLinkHeading(cell: string): boolean {
  return /^(?:(?:download|file|source|direct)?(?:url|uri|link)s?|href)$/.test(headingKey(cell));
}

/** Good enough to tell the layout; the real parser reads the cells. */
function roughCells(line: string, delimiter: string): string[] {
  const masked = line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, '_'));
  return masked.split(delimiter).map(unwrapped);
}

function splittingMost(line: string, delimiters: string[]): string | undefined {
  const count = (delimiter: string): number => roughCells(line, delimiter).length;
  return delimiters.filter((each) => count(each) > 1).sort((a, b) => count(b) - count(a))[0];
}

/**
 * The delimiter of a table, or undefined for a plain list. A comma may be part of a link, so it
 * takes a header row, something before the link, a quoted link or the file's name to make a table.
 */
export function tableDelimiter(text: string, fileName: string): string | undefined {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const declared = /^"?sep=(.)"?$/im.exec(sample)?.[1];
  if (declared) return declared;
  if (/^[ \t]+(?:out|dir|checksum|header)=/m.test(sample)) return undefined;
  const lines = sample.split('\n').filter((line) => trimmed(line) && !isComment(trimmed(line)));
  let above = '';
  for (const line of lines.slice(0, SAMPLE_LINES)) {
    const where = (holds: (cells: string[], delimiter: string) => boolean): string | undefined =>
      splittingMost(
        line,
        DELIMITERS.filter((delimiter) => holds(roughCells(line, delimiter), delimiter)),
      );
    if (!LINK_CELL.test(trimmed(line))) {
      if (isLinkHeading(line) && !splittingMost(line, DELIMITERS)) return undefined;
      const headed = where((cells) => cells.some(isLinkHeading));
      if (headed) return headed;
      above = line;
      continue;
    }
    return where((cells, delimiter) => {
      const filled = cells.filter(Boolean);
      if (!filled.some(isLink)) return false;
      if (delimiter === '\t') return !filled.every((cell) => isLink(cell) || isComment(cell));
      if (/\.csv$/i.test(fileName)) return true;
      // Links in a sentence have separators around them too. A plain list finds all of those.
      if (!above.includes(delimiter) && !line.includes('"') && !isLink(cells[0] ?? ''))
        return false;
      if (line.includes(`${delimiter} `) && !line.includes('"')) return false;
      if (!isLink(cells[0] ?? '')) return !/[<>[{]/.test(cells[0] ?? '');
      const isHeaded = roughCells(above, delimiter).length === cells.length && !/, /.test(above);
      return isHeaded || (line.startsWith('"') && !filled.every(isLink));
    });
  }
  return undefined;
}
