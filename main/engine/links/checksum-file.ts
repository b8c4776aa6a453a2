import { posix } from 'node:path';
import type { DownloadItem } from '../../../shared/api/downloads.ts';
import { CHECKSUM_ALGORITHMS, parseChecksum, type Checksum } from '../../../shared/checksum.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { decodeText, percentDecode } from '../net/links.ts';
import { trimmed } from './link-text.ts';
import { forEachLine } from './text-slices.ts';

const GNU_LINE = /^([\da-f]{32,128})(?:\s+\*?(.+))?$/is;
const BSD_LINE = /^([\w-]{3,12}) ?\((.+)\) ?= ?([\da-f]{32,128})$/is;

interface Sum {
  /** Empty where the line is a bare checksum. */
  path: string;
  checksum: Checksum;
}

function readSum(line: string): Sum | undefined {
  // GNU tools start a line with a backslash when its name holds escapes.
  const text = line.replace(/^\\/, '');
  const [, algorithm, bsdPath, bsdHex] = BSD_LINE.exec(text) ?? [];
  const [, hex = bsdHex, written = bsdPath ?? ''] = GNU_LINE.exec(text) ?? [];
  if (!hex) return undefined;
  const path =
    text === line
      ? written.replaceAll('\\', '/')
      : written.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
  try {
    const checksum = parseChecksum(algorithm ? `${algorithm.replace(/2-/, '')}=${hex}` : hex);
    return { path: path === '-' ? '' : path.replace(/^\.\//, '').normalize('NFC'), checksum };
  } catch {
    // Another algorithm, such as SHA-384, beside ones that are known.
    return undefined;
  }
}

function pathsOf({ url, name }: DownloadItem): string[] {
  const path = URL.canParse(url) ? decodeText(percentDecode(new URL(url).pathname)) : url;
  return (name === undefined ? [path] : [path, `/${name}`]).map((each) => each.normalize('NFC'));
}

/** The strongest checksum of those whose path agrees the furthest with this one. */
function bestOf(sums: Sum[], path: string): Checksum | undefined {
  const inPath = sums.filter((sum) => sum.path !== '' && path.endsWith(`/${sum.path}`));
  const longest = inPath.reduce((length, sum) => Math.max(length, sum.path.length), 0);
  const fitting = longest > 0 ? inPath.filter((sum) => sum.path.length === longest) : sums;
  const strongest = CHECKSUM_ALGORITHMS.findLast((algorithm) =>
    fitting.some(({ checksum }) => checksum.algorithm === algorithm),
  );
  const [best, ...others] = fitting.filter(({ checksum }) => checksum.algorithm === strongest);
  if (others.every(({ checksum }) => checksum.hex === best?.checksum.hex)) return best?.checksum;
  throw new SluiceError(
    'invalid-input',
    `The file of checksums has several for ${posix.basename(path)}, and they differ.`,
  );
}

/** Finds an item's checksum by the name in its link, or else by the name that it is saved under. */
export type ChecksumFinder = (item: DownloadItem, isOnlyItem: boolean) => Checksum;

/** Reads `sha256sum` output and its kin. Other lines, such as a signature, are passed over. */
export async function readChecksumFile(text: string): Promise<ChecksumFinder> {
  const byName = new Map<string, Sum[]>();
  await forEachLine(text, (line) => {
    const sum = readSum(trimmed(line));
    if (!sum) return undefined;
    const name = posix.basename(sum.path);
    if (!byName.get(name)?.push(sum)) byName.set(name, [sum]);
    return undefined;
  });
  if (byName.size === 0) {
    throw new SluiceError(
      'invalid-input',
      'The file of checksums has no MD5, SHA-1, SHA-256 or SHA-512 line such as "HEX  NAME".',
    );
  }
  return (item, isOnlyItem) => {
    const paths = pathsOf(item);
    for (const path of isOnlyItem ? [...paths, ''] : paths) {
      const name = posix.basename(path);
      const found = (name !== '' || isOnlyItem) && bestOf(byName.get(name) ?? [], path);
      if (found) return found;
    }
    const name = posix.basename(paths[0] ?? '');
    throw new SluiceError('not-found', `The file of checksums has none for "${name}".`);
  };
}
