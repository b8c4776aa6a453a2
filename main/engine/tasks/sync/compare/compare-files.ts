import { hasCode, SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { Side } from '../../../../../shared/sync.ts';
import {
  COMPARE_LIMITS,
  type FileComparison,
  type PairFile,
} from '../../../../../shared/sync-views.ts';
import { decodeDocument } from '../../../../base/text/text-decoding.ts';
import type { Location } from '../../../backends/location.ts';
import { factsOf } from '../plan/rows.ts';
import { findInside, readFound } from './read-inside.ts';
import { diffTexts } from './text-diff.ts';

/** PNG, JPEG, GIF, WebP, BMP and AVIF, in hex. SVG can hold scripts, so it is compared as text. */
const IMAGE_SIGNATURE =
  /^(89504e47|ffd8ff|474946383[79]61|52494646.{8}57454250|424d.{8}0{8}|.{8}66747970617669)/;
const SIGNATURE_BYTES = 12;

type Two<Value> = [Value, Value];

function isImage(bytes: Buffer): boolean {
  return IMAGE_SIGNATURE.test(bytes.toString('hex', 0, SIGNATURE_BYTES));
}

/** Maps those of the two that exist. */
function mapTwo<From, To>([a, b]: Two<From | null>, map: (each: From) => To): Two<To | null> {
  return [a === null ? null : map(a), b === null ? null : map(b)];
}

function loadTwo<From, To>(
  [a, b]: Two<From | null>,
  load: (each: From) => Promise<To>,
): Promise<Two<To | null>> {
  const loadOne = async (each: From | null) => (each === null ? null : load(each));
  return Promise.all([loadOne(a), loadOne(b)]);
}

export async function compareFiles(
  named: Two<PairFile>,
  open: (side: Side) => Promise<Location>,
  signal: AbortSignal,
): Promise<FileComparison> {
  const found = await loadTwo(named, async (file) =>
    findInside(await open(file.side), file, signal),
  );
  const present = found.filter((file) => file !== null);
  if (present.length === 0)
    throw new SluiceError('not-found', msg('sync.compare.missing', { path: named[0].path }));
  const files = mapTwo(found, ({ entry }) => factsOf(entry));
  const unread = (type: 'too-large' | 'not-files') => ({
    files,
    isIdentical: false,
    content: { type },
  });

  if (present.some(({ entry }) => entry.kind !== 'file')) return unread('not-files');
  const largest = Math.max(...present.map(({ entry }) => entry.size));
  if (largest > COMPARE_LIMITS.imageBytes) return unread('too-large');
  if (largest > COMPARE_LIMITS.textBytes) {
    for (const file of present)
      if (!isImage(await readFound(file, signal, SIGNATURE_BYTES))) return unread('too-large');
  }
  const contents = await loadTwo(found, (file) => readFound(file, signal));
  const [first, second] = contents;
  const isIdentical = first !== null && second !== null && first.equals(second);
  return { files, isIdentical, content: await contentOf(contents, signal) };
}

async function contentOf(
  contents: Two<Buffer | null>,
  signal: AbortSignal,
): Promise<FileComparison['content']> {
  if (contents.some((bytes) => bytes && isImage(bytes)))
    return { type: 'images', base64: mapTwo(contents, (bytes) => bytes.toString('base64')) };
  let texts: Two<string | null>;
  try {
    texts = mapTwo(contents, (bytes) => decodeDocument(bytes).text);
  } catch (error) {
    if (hasCode(error, 'invalid-input')) return { type: 'binary' };
    throw error;
  }
  return { type: 'text', ...(await diffTexts(texts[0] ?? '', texts[1] ?? '', signal)) };
}
