import type { LinkList } from '../../../shared/api/links.ts';
import { SluiceError } from '../../../shared/errors.ts';
import type { TextDocument } from './documents.ts';
import { MAX_MARKUP_BYTES, tooLarge } from '../../base/text/limits.ts';
import { ListBuilder } from './list-builder.ts';
import { readPlainList } from './formats/plain-list.ts';
import { tableDelimiter } from './formats/table-layout.ts';

const SAMPLE_LENGTH = 4096;
const GUESSED_ENCODING =
  'This is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.';

/** Tells the format by the content, and loads only the parser that it needs. */
export async function parseList(
  { text, name, origin, guessedAt }: TextDocument,
  patterns: boolean,
): Promise<LinkList> {
  const start = text.slice(0, SAMPLE_LENGTH).trimStart();
  if (/^<(?:!doctype html|html|head|body)\b/i.test(start)) {
    throw new SluiceError(
      'invalid-input',
      'This is a web page, not a list. Grab its links instead, or check that it needs no sign-in.',
    );
  }
  if (start.startsWith('#EXTM3U') && start.includes('#EXT-X-')) {
    throw new SluiceError(
      'invalid-input',
      'This is a video playlist, not a list. Give its link to download the video.',
    );
  }
  if (/^<(?:[?!]|(?:\w+:)?metalink\b)/.test(start)) {
    if (text.length > MAX_MARKUP_BYTES) throw tooLarge('A Metalink', MAX_MARKUP_BYTES);
    const builder = new ListBuilder('metalink', { patterns: false, origin });
    await (await import('./formats/metalink.ts')).readMetalink(text, builder);
    return builder.list;
  }
  const delimiter = tableDelimiter(text, name);
  const builder = new ListBuilder(delimiter ? 'table' : 'text', { patterns, origin });
  if (guessedAt) builder.note(guessedAt, GUESSED_ENCODING);
  if (delimiter)
    await (await import('./formats/table-list.ts')).readTable(text, delimiter, builder);
  else await readPlainList(text, builder);
  return builder.list;
}
