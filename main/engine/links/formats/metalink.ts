import type { DownloadItem } from '../../../../shared/api/downloads.ts';
import {
  CHECKSUM_ALGORITHMS,
  checksumAlgorithmNamed,
  parseChecksum,
  type ChecksumAlgorithm,
} from '../../../../shared/checksum.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import { confinedPath } from './foreign-paths.ts';
import { isDownloadableLink } from '../link-text.ts';
import { itemOf, type FileDetails, type ListBuilder } from '../list-builder.ts';
import { readXml, type XmlElement } from './xml-tree.ts';

/** Version 3 has these around the elements that version 4 (RFC 5854) holds directly. */
const WRAPPERS = ['files', 'resources', 'verification'];
const LOWEST_PRIORITY = 999_999;

function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.flatMap((child) =>
    child.name === name ? child : WRAPPERS.includes(child.name) ? childrenNamed(child, name) : [],
  );
}

function wholeNumber(text: string | undefined, what: 'size' | 'piece-length'): number {
  if (text !== undefined && /^\d{1,15}$/.test(text.trim())) return Number(text);
  throw new SluiceError('invalid-input', msg(`links.metalink-bad-${what}`, { text: text ?? '' }));
}

function strongest(elements: XmlElement[]): [ChecksumAlgorithm, XmlElement] | undefined {
  for (const algorithm of CHECKSUM_ALGORITHMS.toReversed()) {
    const found = elements.find(
      ({ attributes }) => checksumAlgorithmNamed(attributes.type ?? '') === algorithm,
    );
    if (found) return [algorithm, found];
  }
  return undefined;
}

function piecesOf(file: XmlElement, size: number | undefined): DownloadItem['pieces'] {
  const [algorithm, pieces] = strongest(childrenNamed(file, 'pieces')) ?? [];
  if (!algorithm || !pieces) return undefined;
  const length = wholeNumber(pieces.attributes.length, 'piece-length');
  const hashes = childrenNamed(pieces, 'hash')
    .sort((a, b) => Number(a.attributes.piece ?? 0) - Number(b.attributes.piece ?? 0))
    .map(({ text }) => parseChecksum(`${algorithm}=${text}`).hex);
  if (length > 0 && hashes.length === Math.ceil((size ?? hashes.length * length) / length))
    return hashes.length > 0 ? { algorithm, length, hashes } : undefined;
  throw new SluiceError(
    'invalid-input',
    msg('links.metalink-bad-pieces', { pieces: hashes.length, length }),
  );
}

/** The best first: a low `priority` in version 4, a high `preference` in version 3. */
function linksOf(file: XmlElement): string[] {
  const rank = ({ attributes: { priority, preference } }: XmlElement): number =>
    Number(priority) || -Number(preference) || LOWEST_PRIORITY;
  const links = childrenNamed(file, 'url')
    .filter(({ attributes }) => attributes.type !== 'bittorrent')
    .sort((a, b) => rank(a) - rank(b))
    .map(({ text }) => text.trim())
    .filter((link) => isDownloadableLink(link) && URL.canParse(link));
  if (links.length > 0) return links;
  throw new SluiceError('unsupported', msg('links.metalink-no-link'));
}

function readFile(file: XmlElement): DownloadItem {
  const name = confinedPath(file.attributes.name ?? '');
  if (name === '') throw new SluiceError('invalid-name', msg('links.metalink-no-name'));
  // Its size and hashes describe these very bytes, even those of a playlist.
  const details: FileDetails = { name, as: 'file' };
  const [size] = childrenNamed(file, 'size');
  if (size) details.size = wholeNumber(size.text, 'size');
  const [algorithm, hash] = strongest(childrenNamed(file, 'hash')) ?? [];
  if (hash) details.checksum = parseChecksum(`${algorithm}=${hash.text}`);
  const pieces = piecesOf(file, details.size);
  return itemOf(linksOf(file), pieces ? { ...details, pieces } : details);
}

/** Reads Metalink 3 and 4. */
export async function readMetalink(text: string, builder: ListBuilder): Promise<void> {
  const root = await readXml(text);
  if (root?.name !== 'metalink') throw new SluiceError('invalid-input', msg('links.not-metalink'));
  await inSlices(childrenNamed(root, 'file'), (files) => {
    for (const file of files) {
      const name = file.attributes.name ?? '';
      const item = builder.attempt(file.line, name, () => readFile(file));
      if (!item) continue;
      builder.addItem(file.line, item);
      if (!item.checksum && !item.pieces && childrenNamed(file, 'hash').length > 0)
        builder.note(file.line, msg('links.metalink-unverified', { name: item.name ?? name }));
    }
  });
}
