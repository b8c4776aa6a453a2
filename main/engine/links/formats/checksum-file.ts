import { posix } from 'node:path';
import type { DownloadItem } from '../../../../shared/api/downloads.ts';
import { CHECKSUM_ALGORITHMS, parseChecksum, type Checksum } from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { decodeText, percentDecode } from '../../../base/net/url.ts';
import { trimmed } from '../link-text.ts';
import { forEachLine } from '../../../base/text/text-slices.ts';

const MAX_PATH_PARTS = 32;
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

/** The strongest checksum that a file has, and whether another of that kind contradicts it. */
type Listing = Map<string, { checksum: Checksum; isDisputed: boolean }>;

function record(listing: Listing, key: string, checksum: Checksum): void {
  const strength = ({ algorithm }: Checksum): number => CHECKSUM_ALGORITHMS.indexOf(algorithm);
  const known = listing.get(key);
  if (!known || strength(checksum) > strength(known.checksum))
    listing.set(key, { checksum, isDisputed: false });
  else if (checksum.algorithm === known.checksum.algorithm)
    known.isDisputed ||= checksum.hex !== known.checksum.hex;
}

/** `a/b` gives `a/b` and `b`. */
function endingsOf(path: string): string[] {
  const parts = path.split('/').slice(-MAX_PATH_PARTS);
  return parts.map((_, start) => parts.slice(start).join('/')).filter(Boolean);
}

/** Finds an item's checksum by the name in its link, or else by the name that it is saved under. */
export type ChecksumFinder = (item: DownloadItem, isOnlyItem: boolean) => Checksum;

/** Reads `sha256sum` output and its kin. Other lines, such as a signature, are passed over. */
export async function readChecksumFile(text: string): Promise<ChecksumFinder> {
  const byPath: Listing = new Map();
  const byName: Listing = new Map();
  await forEachLine(text, (line) => {
    const sum = readSum(trimmed(line));
    if (!sum) return undefined;
    record(byPath, sum.path, sum.checksum);
    record(byName, posix.basename(sum.path), sum.checksum);
    return undefined;
  });
  if (byName.size === 0) {
    throw new SluiceError('invalid-input', msg('links.checksums-empty'));
  }
  return (item, isOnlyItem) => {
    const paths = pathsOf(item);
    const names = paths.map((path) => posix.basename(path)).filter(Boolean);
    const found = [
      ...paths.flatMap(endingsOf).map((ending) => byPath.get(ending)),
      ...[...names, ...(isOnlyItem ? [''] : [])].map((name) => byName.get(name)),
    ].find(Boolean);
    if (found && !found.isDisputed) return found.checksum;
    const [name = ''] = names;
    throw found
      ? new SluiceError('invalid-input', msg('links.checksums-differ', { name }))
      : new SluiceError('not-found', msg('links.checksum-missing', { name }));
  };
}
