import type { Entry } from '../../../backends/location.ts';

// A folder's files and links are held as one string, with a line of JSON for each in sorted order.
// It crosses threads and enters SQLite in one piece, and two are compared without being parsed.
// The baseline is stored in this form: add fields at the end, and never change one.

type Fields = [
  name: string,
  size: number,
  mtimeMs: number,
  mode: number | null,
  revision: string | number | null,
  id: string | null,
  rare?: Pick<Entry, 'linkTarget' | 'hash' | 'hardLinks' | 'placeholder'>,
];

export function packEntry(entry: Entry): string {
  const { name, size, mtimeMs, mode, revision, id, linkTarget, hash, hardLinks, placeholder } =
    entry;
  const fields: Fields = [name, size, mtimeMs, mode ?? null, revision ?? null, id ?? null];
  if (linkTarget !== undefined || hash || hardLinks || placeholder)
    fields.push({
      linkTarget,
      hash,
      ...(hardLinks && { hardLinks }),
      ...(placeholder && { placeholder }),
    });
  return JSON.stringify(fields);
}

export function unpackEntry(line: string): Entry {
  const [name, size, mtimeMs, mode, revision, id, rare] = JSON.parse(line) as Fields;
  return {
    name,
    kind: rare?.linkTarget === undefined ? 'file' : 'link',
    size,
    mtimeMs,
    mode: mode ?? undefined,
    revision: revision ?? undefined,
    id: id ?? undefined,
    ...rare,
  };
}

/** Much cheaper than unpacking the line. */
export function nameOfLine(line: string): string {
  const name = line.slice(2, line.indexOf('"', 2));
  return name.includes('\\') ? unpackEntry(line).name : name;
}

export function joinLines(lines: string[]): string {
  return lines.sort().join('\n');
}

export function* linesOf(packed: string): Generator<string> {
  for (let start = 0; start < packed.length;) {
    const found = packed.indexOf('\n', start);
    const end = found < 0 ? packed.length : found;
    yield packed.slice(start, end);
    start = end + 1;
  }
}

export function isSameRecord(a: Entry | undefined, b: Entry | undefined): boolean {
  return (
    a?.name === b?.name &&
    a?.size === b?.size &&
    a?.mtimeMs === b?.mtimeMs &&
    a?.mode === b?.mode &&
    a?.revision === b?.revision &&
    a?.id === b?.id &&
    a?.hardLinks === b?.hardLinks &&
    a?.placeholder === b?.placeholder &&
    a?.hash?.hex === b?.hash?.hex &&
    a?.linkTarget === b?.linkTarget
  );
}
